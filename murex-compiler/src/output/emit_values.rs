//! The code that fills a user's types, as Rust tokens.
//!
//! Every path starts at `::core` or at the `murex` crate, and every local name is hygienic.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::term::{Id, RuleId};
use crate::typed::items::{self, Items};
use crate::typed::plan::{Field, Form, Plan, Type, groups};
use crate::typed::shape::{Arity, Value};

/// `Fill` for each type, and `parse` for the start's. `parser` is a constant expression.
pub fn values(
    krate: &TokenStream,
    items: &Items,
    plan: &Plan,
    parser: &TokenStream,
) -> TokenStream {
    let emitter = Emitter { krate, private: quote!(#krate::__private::values), plan };
    let fills = items.types.iter().zip(&plan.types).map(|(item, each)| emitter.fill(item, each));
    let (private, rules) =
        (&emitter.private, emitter.numbers(&plan.types[plan.start.index()].rules));
    let typed = plan.kept.iter().map(|rule| plan.typed.contains(rule));
    let (input, limits) = (local("input"), local("limits"));
    let calls = calls(
        krate,
        &items.types[plan.start.index()],
        |kind| quote!(#private::fill(&MUREX_PARSER, (&[#(#typed),*], #rules), #private::Input::#kind(#input), #limits)),
    );
    quote! {
        const _: () = {
            static MUREX_PARSER: #krate::Parser = #parser;
            #(#fills)*
            #calls
        };
    }
}

/// `parse` that is never run, so that a mistake in the grammar gives no errors where it is called.
pub fn stub(krate: &TokenStream, item: &items::Type) -> TokenStream {
    let (input, limits) = (local("input"), local("limits"));
    calls(krate, item, |_| quote!({ let _ = (#input, #limits); ::core::unreachable!() }))
}

/// Hygiene does not hide a unit struct or a constant of the same name, so the name is an odd one.
fn local(name: &str) -> Ident {
    Ident::new(&format!("murex_{name}"), Span::mixed_site())
}

/// The type, with the lifetime of the input if it has one.
fn named(item: &items::Type) -> TokenStream {
    let ident = &item.ident;
    item.lifetime.as_ref().map_or_else(|| quote!(#ident), |lifetime| quote!(#ident<#lifetime>))
}

/// `body` makes the value of a kind of `input`, within `limits`.
fn calls(
    krate: &TokenStream,
    item: &items::Type,
    body: impl FnOnce(TokenStream) -> TokenStream + Clone,
) -> TokenStream {
    let (name, visibility, input, limits) =
        (named(item), &item.visibility, local("input"), local("limits"));
    let lifetime = &item.lifetime;
    let generics = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
    let (text, bytes) = (body.clone()(quote!(Text)), body(quote!(Bytes)));
    let result = quote!(::core::result::Result<Self, #krate::ValueError>);
    let default = quote!(<#krate::Limits as ::core::default::Default>::default());
    let errors = quote! {
        ///
        /// # Errors
        ///
        /// If the input is no sentence, holds a text that does not convert, or passes a limit.
    };
    quote! {
        #[allow(dead_code)]
        impl #generics #name {
            /// The value of a text that is a sentence of the grammar.
            #errors
            #visibility fn parse(#input: &#lifetime ::core::primitive::str) -> #result {
                let #limits = #default;
                #text
            }

            /// The value of bytes that are a sentence of the grammar.
            #errors
            #visibility fn parse_bytes(#input: &#lifetime [::core::primitive::u8]) -> #result {
                Self::parse_with(#input, #default)
            }

            /// The value of a text or of bytes, within other limits.
            #errors
            #visibility fn parse_with(
                #input: &#lifetime (impl ::core::convert::AsRef<[::core::primitive::u8]> + ?::core::marker::Sized),
                #limits: #krate::Limits,
            ) -> #result {
                let #input = ::core::convert::AsRef::as_ref(#input);
                #bytes
            }
        }
    }
}

struct Emitter<'a> {
    krate: &'a TokenStream,
    private: TokenStream,
    plan: &'a Plan,
}

impl Emitter<'_> {
    fn literals(&self, rules: &[RuleId]) -> Vec<Literal> {
        let numbers = rules.iter().filter_map(|rule| self.plan.kept.binary_search(rule).ok());
        numbers.map(Literal::usize_unsuffixed).collect()
    }

    fn numbers(&self, rules: &[RuleId]) -> TokenStream {
        let numbers = self.literals(rules);
        quote!(&[#(#numbers),*])
    }

    fn fill(&self, item: &items::Type, each: &Type) -> TokenStream {
        let (Self { krate, private, .. }, name, part) = (self, named(item), local("part"));
        let body = match &each.form {
            Form::Struct(fields) => self.record(&quote!(Self), fields),
            Form::Enum { variants, direct } => {
                let all: Vec<_> =
                    variants.iter().flat_map(|variant| variant.rules.clone()).collect();
                let (all, direct) = (self.numbers(&all), self.numbers(direct));
                // A closure each, or a debug build's frame would have room for all variants at once.
                let arms = variants.iter().enumerate().map(|(index, variant)| {
                    let is_new =
                        |rule: &RuleId| variants[..index].iter().all(|v| !v.rules.contains(rule));
                    let rules = self.literals(
                        &variant.rules.iter().copied().filter(is_new).collect::<Vec<_>>(),
                    );
                    let ident = &variant.ident;
                    let record = self.record(&quote!(Self::#ident), &variant.fields);
                    quote!(#(#rules)|* => #part.apply(|#part| { #record }),)
                });
                quote! {
                    let #part = #part.variant(#direct, #all)?;
                    match #part.rule() {
                        #(#arms)*
                        _ => ::core::result::Result::Err(#part.mismatch()),
                    }
                }
            }
        };
        let input = item.lifetime.clone().unwrap_or_else(|| quote!('input));
        quote! {
            #[automatically_derived]
            impl<#input> #private::Fill<#input> for #name {
                fn fill(#part: #private::Part<'_, #input>) -> ::core::result::Result<Self, #krate::ValueError> {
                    #body
                }
            }
        }
    }

    /// Statements that give the result for a struct or a variant, from `part`.
    fn record(&self, path: &TokenStream, fields: &[Field]) -> TokenStream {
        let (part, groups) = (local("part"), groups(fields));
        let nodes = |group: usize| local(&format!("nodes{group}"));
        let searches = groups.iter().enumerate().map(|(index, group)| {
            let (nodes, rules) = (nodes(index), self.numbers(&fields[group[0]].rules));
            quote!(let mut #nodes = #part.find(#rules);)
        });
        let values = fields.iter().enumerate().map(|(index, field)| {
            let (value, rules) = (self.value(&field.shape.value), self.numbers(&field.rules));
            let value = match groups.iter().position(|group| group.contains(&index)) {
                None if field.rules.is_empty() => quote!(#value?),
                None => quote!(#part.find(#rules).any()),
                Some(group) => {
                    let is_needed =
                        |&&later: &&usize| later > index && fields[later].shape.arity == Arity::One;
                    let (nodes, needed) =
                        (nodes(group), groups[group].iter().filter(is_needed).count());
                    match field.shape.arity {
                        Arity::Optional => quote!(#nodes.optional(#needed, |#part| #value)?),
                        Arity::Many => quote!(#nodes.many(#needed, |#part| #value)?),
                        Arity::One | Arity::Presence => quote!(#nodes.single(|#part| #value)?),
                    }
                }
            };
            let index = Literal::usize_unsuffixed(index);
            field
                .ident
                .as_ref()
                .map_or_else(|| quote!(#index: #value), |ident| quote!(#ident: #value))
        });
        quote! {
            let _ = #part;
            #(#searches)*
            ::core::result::Result::Ok(#path { #(#values),* })
        }
    }

    /// An expression for the result of one value, from `part`.
    fn value(&self, value: &Value) -> TokenStream {
        let (private, part, error) = (&self.private, local("part"), local("error"));
        match value {
            Value::Text => quote!(#part.text()),
            Value::Bytes => quote!(#part.bytes_value()),
            Value::Range => quote!(#part.range_value()),
            Value::Own(id) => {
                let rules = self.numbers(&self.plan.types[id.index()].rules);
                quote!(#part.value(#rules))
            }
            Value::Boxed(inner) => {
                let inner = self.value(inner);
                quote!(#private::boxed(#inner))
            }
            Value::Converted(ty, _) => {
                let span = ty
                    .clone()
                    .into_iter()
                    .last()
                    .map_or_else(Span::call_site, |token| token.span());
                let convert = quote_spanned!(span=> convert);
                quote!(#part.#convert::<#ty>(|#error| {
                    use #private::{Displayed as _, Undisplayed as _};
                    (&#private::Reason(#error)).words()
                }))
            }
        }
    }
}
