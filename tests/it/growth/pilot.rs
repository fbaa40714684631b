//! Writes a database with its LOBs in child packages, as appendix D of the pilot's SIP has them.

use std::path::Path;

use super::shape::{Mets, Shape};
use crate::command::write_file;

impl Shape {
    pub fn write_as_pilot(self, root: &Path) {
        let parent = Mets::new(root);
        let database = self.database(&parent);
        let children = self.each("segments", |segment| {
            let name = format!("db_lobseg_{segment}");
            let lobs = self.lobs_of(segment, &Mets::new(&root.join("data").join(&name)));
            let child = index(&id_of(&name), &lobs, "parent IP", &pointer("db"));
            let path = format!("data/{name}/METS.xml");
            parent.file(&path, "text/xml", child.as_bytes(), "")
        });
        let pointers = self.each("segments", |segment| {
            let pointer = pointer(&id_of(&format!("db_lobseg_{segment}")));
            format!("<div LABEL='child IP'>{pointer}</div>")
        });
        let groups =
            format!("<fileGrp>{database}</fileGrp><fileGrp USE='child IP'>{children}</fileGrp>");
        write_file(&root.join("METS.xml"), index("db", &groups, "", &pointers));
    }

    fn lobs_of(self, row: usize, segment: &Mets) -> String {
        self.each("schemas", |schema| {
            self.each("tables", |table| {
                self.each("LOB columns", |n| {
                    let folder = format!("content/schema{schema}/table{table}/lob{}", n + 2);
                    segment.file(&format!("{folder}/record{row}.bin"), "a/b", b"lob", "")
                })
            })
        })
    }
}

/// That of the parent's entry for the segment's METS.
fn id_of(segment: &str) -> String {
    format!("data-{segment}-METS.xml")
}

fn pointer(id: &str) -> String {
    format!("<mptr xlink:href='{id}' LOCTYPE='OTHER' OTHERLOCTYPE='OBJID'/>")
}

fn index(id: &str, files: &str, label: &str, divisions: &str) -> String {
    let files = files.replace("xlink:href='", "xlink:href='file:///");
    format!(
        "<mets xmlns='http://www.loc.gov/METS/' xmlns:xlink='http://www.w3.org/1999/xlink'
           xmlns:csip='https://DILCIS.eu/XML/METS/CSIPExtensionMETS' OBJID='{id}' TYPE='SIARD2.0 INDEX'>
           <fileSec><fileGrp>{files}</fileGrp></fileSec>
           <structMap LABEL='{label}'><div>{divisions}</div></structMap></mets>"
    )
}
