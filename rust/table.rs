//! Split regular stretches of delimited text, and read plain numbers.
//!
//! Anything unusual is declined, and left to the slower reader that can say what is wrong.

/// Padding multiplies one long cell by the number of rows.
const MAX_CELL_BYTES: usize = 1000;

/// The cells of a column, each padded with zero bytes to `width`, as NumPy stores them.
#[derive(Debug, PartialEq)]
pub struct Padded {
    pub bytes: Vec<u8>,
    pub width: usize,
}

#[derive(Clone, Default)]
struct Column {
    bytes: Vec<u8>,
    lengths: Vec<usize>,
}

impl Column {
    fn padded(&self) -> Option<Padded> {
        let width = self.lengths.iter().copied().max()?.max(1);
        if width > MAX_CELL_BYTES {
            return None;
        }
        let mut bytes = vec![0; width * self.lengths.len()];
        let mut rest = &self.bytes[..];
        for (slot, &length) in bytes.chunks_exact_mut(width).zip(&self.lengths) {
            let (cell, after) = rest.split_at(length);
            slot[..length].copy_from_slice(cell);
            rest = after;
        }
        Some(Padded { bytes, width })
    }
}

/// What Python's `str.strip` removes.
fn is_space(character: char) -> bool {
    character.is_whitespace() || ('\x1c'..='\x1f').contains(&character)
}

fn is_data(line: &str) -> bool {
    !line
        .trim_start_matches(is_space)
        .starts_with(['#', '/', '%', '`'])
        && line.bytes().any(|byte| byte.is_ascii_digit())
}

/// The `wanted` columns, trimmed, if each line is one row of `width` cells and no remark.
pub fn split_columns(
    text: &str,
    delimiter: u8,
    width: usize,
    wanted: &[usize],
) -> Option<Vec<Padded>> {
    // After a blank, Python's reader sees an opening quote where this one sees a character.
    if text.contains('\0') || text.contains(&format!("{} \"", delimiter as char)) {
        return None;
    }
    let lines = text
        .lines()
        .try_fold(0, |count, line| is_data(line).then_some(count + 1))?;
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut columns = vec![Column::default(); wanted.len()];
    let mut record = csv::StringRecord::new();
    let mut rows = 0;
    while reader.read_record(&mut record).ok()? {
        if record.len() != width {
            return None;
        }
        for (column, &index) in columns.iter_mut().zip(wanted) {
            let cell = record.get(index)?.trim_matches(is_space);
            column.bytes.extend_from_slice(cell.as_bytes());
            column.lengths.push(cell.len());
        }
        rows += 1;
    }
    if rows != lines {
        return None;
    }
    columns.iter().map(Column::padded).collect()
}

/// Read padded cells into `values`, with NaN for one that is empty or no number.
pub fn parse_floats(cells: &[u8], width: usize, values: &mut [f64]) {
    for (cell, value) in cells.chunks_exact(width).zip(values) {
        let length = cell.iter().position(|&byte| byte == 0).unwrap_or(width);
        let text = std::str::from_utf8(&cell[..length]).unwrap_or("");
        *value = text.parse().unwrap_or(f64::NAN);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_unquoted_trimmed_and_padded() {
        let columns = split_columns("1,\"a,\"\"b\"\"\"\n2, c \n", b',', 2, &[1]).unwrap();
        assert_eq!(columns[0].bytes, b"a,\"b\"c\0\0\0\0");
    }

    #[test]
    fn irregular_lines_are_declined() {
        for text in [
            "1,2\n\n",
            "1,2\n3\n",
            "#1,2\n",
            "1,\"2\n3\"\n",
            "a,b\n",
            "1, \"2\"\n",
        ] {
            assert_eq!(split_columns(text, b',', 2, &[0]), None, "{text:?}");
        }
    }

    #[test]
    fn what_is_no_number_is_nan() {
        let mut values = [0.0; 3];
        parse_floats(b"-.5\x001_5\x001e-2", 4, &mut values);
        assert!(values[0] == -0.5 && values[1].is_nan() && values[2] == 0.01);
    }
}
