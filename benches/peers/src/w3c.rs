//! Readers of XML and Turtle. Neither has a form that just validates.

use std::hint::black_box;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::Contestant;

pub const QUICK_XML: &str = "quick-xml, events";
pub const OXTTL: &str = "oxttl";

/// It hands out borrowed events and matches end tags to start tags, which a grammar cannot. It
/// does not look into attributes, names or characters.
pub fn xml() -> Vec<Contestant> {
    vec![Contestant::recognizer(QUICK_XML, |text| {
        let mut reader = Reader::from_str(text);
        loop {
            match black_box(reader.read_event()) {
                Ok(Event::Eof) => return true,
                Ok(_) => {}
                Err(_) => return false,
            }
        }
    })]
}

/// It expands prefixes and builds each triple of owned strings. Its lenient form, which is the
/// faster one, leaves out the checks of IRIs and language tags.
pub fn turtle() -> Vec<Contestant> {
    vec![Contestant::recognizer(OXTTL, |text| {
        let parser = oxttl::TurtleParser::new().lenient();
        parser.for_slice(text).all(|triple| black_box(triple).is_ok())
    })]
}
