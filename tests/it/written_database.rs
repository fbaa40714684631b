//! Writes SIARD files with generated tables, one row to a line and without XSDs.

use std::fmt::Write as _;
use std::io::Write;
use std::path::Path;

use zip::write::SimpleFileOptions;

#[derive(Default)]
pub struct Table {
    pub name: String,
    /// Names and SQL types.
    pub columns: Vec<(String, String)>,
    /// As the metadata write them.
    pub keys: String,
    /// The cells as the XML writes them.
    pub rows: Vec<Vec<Option<String>>>,
}

/// The entry of the table at this position. Each table has a schema of its own, named `S` and that
/// number.
pub fn entry(position: usize) -> String {
    format!("content/schema{position}/table0/table0.xml")
}

pub fn write(path: &Path, tables: &[Table]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(path).unwrap());
    let mut add = |name: &str, text: String| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let mut schemas = String::new();
    for (position, table) in tables.iter().enumerate() {
        add(&entry(position), table.xml());
        let column = |(name, sql): &(String, String)| {
            format!("<column><name>{name}</name><type>{sql}</type></column>")
        };
        let (columns, Table { name, keys, .. }) =
            (table.columns.iter().map(column).collect::<String>(), table);
        schemas += &format!(
            "<schema><name>S{position}</name><folder>schema{position}</folder><tables><table><name>{name}</name>\
             <folder>table0</folder><columns>{columns}</columns>{keys}<rows>{}</rows></table></tables></schema>",
            table.rows.len()
        );
    }
    add(
        "header/metadata.xml",
        format!("<siardArchive version='2.2'><schemas>{schemas}</schemas></siardArchive>"),
    );
    zip.finish().unwrap();
}

impl Table {
    /// Row N is on line N + 1.
    fn xml(&self) -> String {
        let mut xml = "<table>\n".to_owned();
        for row in &self.rows {
            xml += "<row>";
            for (number, text) in (1..)
                .zip(row)
                .filter_map(|(number, cell)| Some((number, cell.as_ref()?)))
            {
                write!(xml, "<c{number}>{text}</c{number}>").unwrap();
            }
            xml += "</row>\n";
        }
        xml + "</table>"
    }
}
