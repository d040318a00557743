//! JSON that is as harmless on a terminal as in a parser.

use std::io::{self, Write};

use fedor_table::terminal_safe;

/// Writes a string, with every character that could steer a terminal as an escape.
pub(super) fn write_text(out: &mut impl Write, text: &str) -> io::Result<()> {
    let quoted = serde_json::to_string(text)?;
    if terminal_safe(&quoted).len() == quoted.len() {
        return out.write_all(quoted.as_bytes());
    }
    quoted.encode_utf16().try_for_each(|unit| match unit {
        0x20..0x7f => out.write_all(&[unit as u8]),
        _ => write!(out, "\\u{unit:04x}"),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn controls_are_escaped_and_read_back() {
        let name = "\"é😀\u{1b}\u{9b}\u{202e}";
        let mut out = Vec::new();
        super::write_text(&mut out, name).unwrap();
        assert!(out.iter().all(u8::is_ascii_graphic));
        assert_eq!(serde_json::from_slice::<String>(&out).unwrap(), name);
    }
}
