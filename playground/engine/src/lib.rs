//! The compiler, the runtime and the views, as the page's worker calls them.
//!
//! Each call names its whole grammar, so a worker can be ended at any time and another take over.
//! The TypeScript types of the arguments and results are generated from those here.

// Each module uses those above it and none below.
mod positions;

mod draft;
mod rules;
mod rust;

mod analysis;
mod drawing;
mod samples;
mod trial;

use murex_compiler::encoding;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::analysis::Analysis;
use crate::draft::Draft;
use crate::drawing::Drawing;
use crate::samples::Samples;
use crate::trial::{Engines, Outcome, Trial};

/// Keeps the tables of the latest grammar, and frees those of the one before.
#[wasm_bindgen]
#[derive(Default)]
pub struct Session {
    latest: Option<(Draft, Engines)>,
}

/// A file's text.
#[derive(Serialize, Tsify)]
pub struct Decoded {
    text: String,
    /// It is not Unicode, and was taken for Windows-1252.
    guessed: bool,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn analyse(&mut self, draft: Ts<Draft>) -> Result<Ts<Analysis>, JsError> {
        let draft = draft.to_rust()?;
        self.latest = None;
        let (analysis, compiled) = analysis::analyse(&draft);
        self.latest = compiled.map(|compiled| (draft, Engines::new(compiled)));
        Ok(analysis.into_ts()?)
    }

    /// The grammar must compile.
    pub fn run(&mut self, draft: Ts<Draft>, trial: Ts<Trial>) -> Result<Ts<Outcome>, JsError> {
        let draft = draft.to_rust()?;
        let engines = match self.latest.take().filter(|(latest, _)| *latest == draft) {
            Some((_, engines)) => engines,
            None => Engines::new(draft.compiler().compile()?),
        };
        let (_, engines) = self.latest.insert((draft, engines));
        Ok(engines.run(&trial.to_rust()?).into_ts()?)
    }

    /// The diagrams of `all` rules, or of those that the start reaches, folded to `width` pixels.
    pub fn draw(&self, draft: Ts<Draft>, all: bool, width: u32) -> Result<Ts<Drawing>, JsError> {
        Ok(drawing::draw(&draft.to_rust()?, all, width).into_ts()?)
    }

    /// The grammar must compile.
    pub fn sample(&self, draft: Ts<Draft>, seed: u32) -> Result<Ts<Samples>, JsError> {
        Ok(samples::sample(&draft.to_rust()?, seed)?.into_ts()?)
    }

    /// Reads a grammar file as the compiler would. Gives nothing if it is not text.
    pub fn decode(&self, bytes: &[u8]) -> Result<Option<Ts<Decoded>>, JsError> {
        let decoded = encoding::decode(bytes);
        let decoded = decoded.map(|encoding::Decoded { text, guessed }| Decoded { text, guessed });
        Ok(decoded.map(|decoded| decoded.into_ts()).transpose()?)
    }

    /// The rule that reaches the most others.
    pub fn widest(&self, draft: Ts<Draft>) -> Result<Option<String>, JsError> {
        Ok(rules::widest(&draft.to_rust()?))
    }
}
