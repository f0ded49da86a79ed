//! The macros, as functions from tokens to tokens.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::compiled::Compiled;
use super::crate_name;
use crate::diagnostic::{Error, Place, Problem};
use crate::front::{self, Parsed, Product};
use crate::output::{emit, emit_values};
use crate::term::Id;
use crate::tree::program::MAX_ITEMS;
use crate::typed::check::{Derivations, check};
use crate::typed::fault::Fault;
use crate::typed::items::Items;
use crate::typed::plan::Plan;

/// Expands `path::to::murex; body`. The path comes first so that the crate may have any name.
pub fn expand(input: TokenStream) -> TokenStream {
    let (call, compiled) = Call::compile(input, Product::Recognizer);
    let krate = &call.krate;
    match compiled {
        Ok(compiled) => call.recognizer(&compiled),
        Err(error) => call.failure(&quote!(#krate::__private::NOTHING), &error),
    }
}

/// The same for `parser!`.
pub fn expand_parser(input: TokenStream) -> TokenStream {
    let (call, compiled) = Call::compile(input, Product::Parser);
    let krate = &call.krate;
    (compiled.and_then(|compiled| call.parser(&compiled)))
        .unwrap_or_else(|error| call.failure(&quote!(#krate::__private::tree::NOTHING), &error))
}

/// Expands `#[grammar(body)] item`. Whatever is wrong, the item comes out, with a `parse` to call.
pub fn expand_grammar(body: TokenStream, item: TokenStream) -> TokenStream {
    let mut faults = Vec::new();
    let items = Items::read(item, &mut faults);
    let (call, parsed) = Call::read(crate_name::path(), body, Product::Values(&items.names()));
    let plan = parsed
        .as_ref()
        .ok()
        .filter(|_| faults.is_empty())
        .and_then(|parsed| Plan::new(&items, parsed, &mut faults));
    // A warning about the grammar may well explain an error in the types.
    let warnings = parsed.as_ref().map(|parsed| emit::warnings(&parsed.warnings, &call.spans));
    let warnings = warnings.unwrap_or_default();
    let values = parsed.and_then(|parsed| match &plan {
        Some(plan) => call.values(parsed, &items, plan, &mut faults),
        None => Ok(None),
    });
    let faults = faults.iter().map(|fault| match fault.is_warning() {
        true => emit::warning(&fault.problem.to_string(), fault.spans.0),
        false => emit::error(&fault.problem.to_string(), fault.spans),
    });
    let errors = match values {
        Ok(Some(values)) => return items.with(quote!(#values #(#faults)*)),
        Ok(None) => quote!({ #warnings }),
        Err(error) => call.failure(&quote!(), &error),
    };
    let is_start = |index: usize| plan.as_ref().is_none_or(|plan| plan.start.index() == index);
    let starts = items.types.iter().enumerate().filter(|(index, _)| is_start(*index));
    let stubs = starts.map(|(_, each)| emit_values::stub(&call.krate, each));
    items.with(quote!(const _: () = #errors; #(#faults)* #(#stubs)*))
}

/// One use of a macro.
struct Call {
    krate: TokenStream,
    spans: Vec<Span>,
}

impl Call {
    fn compile(input: TokenStream, product: Product) -> (Self, Result<Compiled, Error>) {
        let mut trees = input.into_iter();
        let is_path = |tree: &TokenTree| !matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
        let krate: TokenStream = trees.by_ref().take_while(is_path).collect();
        let (call, parsed) = Self::read(krate, trees.collect(), product);
        (call, parsed.and_then(build))
    }

    fn read(
        krate: TokenStream,
        body: TokenStream,
        product: Product,
    ) -> (Self, Result<Parsed, Error>) {
        let manifest =
            std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
        let (parsed, spans) = front::from_macro(body, manifest, product);
        let lint = |parsed: Parsed| match product {
            Product::Recognizer => parsed,
            _ => parsed.linted(),
        };
        (Self { krate, spans }, parsed.map(lint))
    }

    /// `None` if it has added an error to `faults`.
    fn values(
        &self,
        mut parsed: Parsed,
        items: &Items,
        plan: &Plan,
        faults: &mut Vec<Fault>,
    ) -> Result<Option<TokenStream>, Error> {
        parsed.kept.clone_from(&plan.kept);
        let compiled = build(parsed)?;
        let (written, derivable) =
            (&compiled.parsed().written.grammar, compiled.parsed().derivable()?);
        let origin = |rule| derivable.node(rule);
        let derivations = Derivations { grammar: derivable.grammar(), origin: &origin, written };
        check(plan, derivations, || compiled.parser_in(compiled.tree_config().learned()), faults);
        if !faults.iter().all(Fault::is_warning) {
            return Ok(None);
        }
        Ok(Some(emit_values::values(&self.krate, items, plan, &self.parser(&compiled)?)))
    }

    fn recognizer(&self, compiled: &Compiled) -> TokenStream {
        let files = compiled.files().iter().filter_map(|file| emit::dependency(file));
        let warnings = emit::warnings(compiled.warnings(), &self.spans);
        emit::recognizer(&self.krate, compiled.build().tables(), &files.chain([warnings]).collect())
    }

    fn parser(&self, compiled: &Compiled) -> Result<TokenStream, Error> {
        let blob = compiled.tree_blob(compiled.tree_config());
        let problem = || Problem::TooLargeForTrees(MAX_ITEMS, compiled.parsed().bulk());
        let blob = blob.ok_or_else(|| {
            let skips = compiled.parsed().written.skipped().is_some();
            Error::single(problem(), Place::Whole).suggesting_lexer(skips)
        })?;
        Ok(emit::parser(&self.krate, &self.recognizer(compiled), (&blob, compiled.build().front)))
    }

    fn failure(&self, stub: &TokenStream, error: &Error) -> TokenStream {
        emit::failure(stub, error.diagnostics(), &self.spans)
    }
}

fn build(parsed: Parsed) -> Result<Compiled, Error> {
    let config = parsed.config();
    parsed.build(&config)
}
