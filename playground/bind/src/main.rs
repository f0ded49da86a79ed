//! `bind MODULE FOLDER` writes a module's JavaScript and TypeScript bindings.
//!
//! The `wasm-bindgen` command does the same. This builds in a fraction of its time, and the lock
//! file keeps it at the version of the library.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = env::args_os().skip(1).collect();
    let [module, folder] = &args[..] else { return Err("usage: bind MODULE FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(true);
    Ok(bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)?)
}
