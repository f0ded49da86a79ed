//! Readers of one record after another, which give their count, and a parser of request heads.

use std::hint::black_box;

use crate::Contestant;

/// It fills one record again and again, and undoes the quoting.
pub fn csv() -> Contestant {
    Contestant::summing("csv", |text| {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let (mut record, mut count) = (csv::ByteRecord::new(), 0);
        while let Ok(true) = reader.read_byte_record(&mut record) {
            black_box(&record);
            count += 1;
        }
        count
    })
}

/// It gets the text as a whole, on which it is faster than on a reader.
pub fn json() -> Contestant {
    Contestant::summing("serde_json's StreamDeserializer", |text| {
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<serde_json::Value>();
        values.try_fold(0, |count, value| black_box(value).map(|_| count + 1)).unwrap_or(0)
    })
}

/// Gives the length of the head.
pub fn http() -> Contestant {
    Contestant::summing("httparse", |text| {
        let mut fields = [std::mem::MaybeUninit::uninit(); 32];
        let mut request = httparse::Request::new(&mut []);
        match request.parse_with_uninit_headers(text.as_bytes(), &mut fields) {
            Ok(httparse::Status::Complete(length)) => black_box((length, request)).0 as u64,
            _ => 0,
        }
    })
}
