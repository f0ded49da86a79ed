//! `#[murex::grammar]`, from tokens to tokens.

use std::cell::LazyCell;

use proc_macro2::TokenStream;
use quote::quote;

use super::compiled::Compiled;
use super::crate_name;
use super::expand::{Call, build};
use crate::diagnostic::Error;
use crate::front::{Parsed, Product};
use crate::lower::{Entries, Entry};
use crate::output::{emit, emit_values};
use crate::term::Id;
use crate::typed::check::{self, Counter};
use crate::typed::fault::Fault;
use crate::typed::items::Items;
use crate::typed::plan::Plan;

/// Expands `#[grammar(body)] item`. Whatever is wrong, the item comes out, with a `parse` to call.
pub fn expand_grammar(body: TokenStream, item: TokenStream) -> TokenStream {
    let mut faults = Vec::new();
    let items = Items::read(item, &mut faults);
    let (names, entries) = (items.names(), items.entries());
    let read = |chosen| {
        let product = Product::Values(&names, Entries { names: &entries, chosen });
        Call::read(crate_name::path(), body.clone(), product)
    };
    let (call, whole) = read(Entry::Any);
    let whole = whole.map(Parsed::linted_as_parser);
    // A warning about the grammar may well explain an error in the types.
    let warnings = whole.as_ref().map(|whole| emit::warnings(&whole.warnings, &call.spans));
    let warnings = warnings.unwrap_or_default();

    let mut starts: Vec<_> = items.types.iter().collect();
    let values = whole.and_then(|whole| {
        let at = |entry| if entries.is_empty() { Ok(whole.clone()) } else { read(entry).1 };
        let own = at(Entry::Own)?;
        let plan = faults.is_empty().then(|| Plan::new(&items, &whole, &own.written, &mut faults));
        let Some(plan) = plan.flatten() else { return Ok(None) };
        starts = plan.starts.iter().map(|start| &items.types[start.ty.index()]).collect();
        check_plan(&plan, &whole, &own, &mut faults)?;
        if !faults.iter().all(Fault::is_warning) {
            return Ok(None);
        }
        let parsers =
            plan.starts.iter().map(|start| call.parser(&keeping(at(start.entry)?, &plan)?));
        let parsers = parsers.collect::<Result<Vec<_>, _>>()?;
        Ok(Some(emit_values::values(&call.krate, &items, &plan, &parsers)))
    });
    let faults = faults.iter().map(|fault| match fault.is_warning() {
        true => emit::warning(&fault.problem.to_string(), fault.spans.0),
        false => emit::error(&fault.problem.to_string(), fault.spans),
    });
    let errors = match values {
        Ok(Some(values)) => return items.with(quote!(#values #warnings #(#faults)*)),
        Ok(None) => quote!({ #warnings }),
        Err(error) => call.failure(&quote!(), &error),
    };
    let stubs = starts.into_iter().map(|each| emit_values::stub(&call.krate, each));
    items.with(quote!(const _: () = #errors; #(#faults)* #(#stubs)*))
}

/// The tables with nodes for the plan's rules. The warnings have been taken.
fn keeping(mut parsed: Parsed, plan: &Plan) -> Result<Compiled, Error> {
    parsed.kept.clone_from(&plan.kept);
    parsed.warnings.clear();
    build(parsed)
}

/// `whole` starts at any entry, and `own` at the grammar's own start.
fn check_plan(
    plan: &Plan,
    whole: &Parsed,
    own: &Parsed,
    faults: &mut Vec<Fault>,
) -> Result<(), Error> {
    let mut with_counter = |parsed: &Parsed, check: &dyn Fn(&Counter, &mut Vec<Fault>)| {
        let parser = LazyCell::new(|| {
            let compiled = keeping(parsed.clone(), plan).ok()?;
            Some(compiled.parser_in(compiled.tree_config().learned()))
        });
        let derivable = parsed.derivable()?;
        check(&Counter { plan, parsed, derivable, parser: &|| *parser }, faults);
        Ok(())
    };
    let start = plan.starts.iter().find(|start| start.entry == Entry::Own);
    let check_start = |counter: &Counter, faults: &mut Vec<Fault>| {
        start.iter().for_each(|start| check::start(counter, &plan.types[start.ty.index()], faults));
    };
    if plan.starts.iter().all(|start| start.entry == Entry::Own) {
        return with_counter(whole, &|counter, faults| {
            check_start(counter, faults);
            check::types(counter, faults);
        });
    }
    with_counter(own, &check_start)?;
    with_counter(whole, &check::types)
}
