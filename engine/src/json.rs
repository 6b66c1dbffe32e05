//! The few pieces of JSON that make up most of a journal. They come out as `serde_json` writes them,
//! and sooner, since a browser is slow to copy a few bytes at a time.

pub(crate) fn write_list<T>(items: &[T], json: &mut Vec<u8>, write: fn(&T, &mut Vec<u8>)) {
    json.push(b'[');
    for (place, item) in items.iter().enumerate() {
        if place > 0 {
            json.push(b',');
        }
        write(item, json);
    }
    json.push(b']');
}

pub(crate) fn write_number(mut number: u32, json: &mut Vec<u8>) {
    let start = json.len();
    while number > 0 || json.len() == start {
        json.push(b'0' + (number % 10) as u8);
        number /= 10;
    }
    json[start..].reverse();
}

pub(crate) fn write_text(text: &str, json: &mut Vec<u8>) {
    let start = json.len();
    json.push(b'"');
    for byte in text.bytes() {
        if byte < b' ' || byte == b'"' || byte == b'\\' {
            json.truncate(start);
            // Writing to memory cannot fail.
            _ = serde_json::to_writer(json, text);
            return;
        }
        json.push(byte);
    }
    json.push(b'"');
}
