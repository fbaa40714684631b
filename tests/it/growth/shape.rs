//! Writes a conforming CITS SIARD package that can be large in any direction.

use std::io::{Cursor, Write};
use std::path::Path;

use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;

use crate::command::{PROJECT, write_file};

const ROOT: &str = "https://citssiard.dilcis.eu/profile/E-ARK-SIARD-ROOT.xml";
const REPRESENTATION: &str = "https://citssiard.dilcis.eu/profile/E-ARK-SIARD-REPRESENTATION.xml";
const SIP: &str = "https://earksip.dilcis.eu/profile/E-ARK-SIP.xml";
const DATE: &str = "2024-05-17T10:00:00Z";
const DATABASE: &str =
    "csip:CONTENTINFORMATIONTYPE='citssiard_v1_0' csip:OTHERCONTENTINFORMATIONTYPE='SIARD_2.2'";

/// There are `count` of the thing named, and the least that makes sense of all else.
#[derive(Clone, Copy)]
pub struct Shape {
    pub direction: &'static str,
    pub count: usize,
}

pub const DIRECTIONS: [&str; 14] = [
    "files",
    "file groups",
    "divisions",
    "metadata sections",
    "representations",
    "databases",
    "schemas",
    "tables",
    "columns",
    "keys",
    "views",
    "routines",
    "LOB columns",
    "segments",
];

/// Those in which the LOBs of one database grow.
pub const LOB_DIRECTIONS: [&str; 4] = ["schemas", "tables", "LOB columns", "segments"];

/// The first four directions at once, with as many objects, events and agents in PREMIS.
pub const PACKAGE_LEVEL: &str = "package level";

impl Shape {
    fn numbers(self, direction: &str) -> std::ops::Range<usize> {
        assert!(DIRECTIONS.contains(&direction));
        let is_part = self.direction == PACKAGE_LEVEL && DIRECTIONS[..4].contains(&direction);
        0..if direction == self.direction || is_part {
            self.count
        } else {
            1
        }
    }

    pub fn each(self, direction: &str, write: impl FnMut(usize) -> String) -> String {
        self.numbers(direction).map(write).collect()
    }

    pub fn write(self, root: &Path) {
        let mut mets = Mets::new(root);
        let text = |mets: &Mets, path: &str| mets.file(path, "text/plain", b"text", "");
        let files = self.each("files", |n| text(&mets, &format!("documentation/{n}.txt")));
        mets.group("Documentation", "Documentation", "", &files);
        let schema = mets.file(
            "schemas/notes.xsd",
            "application/xml",
            b"<schema xmlns='http://www.w3.org/2001/XMLSchema'/>",
            "",
        );
        mets.group("Schemas", "Schemas", "", &schema);
        for n in self.numbers("file groups") {
            let file = text(&mets, &format!("extra{n}/a.txt"));
            mets.group(&format!("extra{n}"), &format!("extra{n}"), "", &file);
        }
        mets.divisions += &self.each("divisions", |n| {
            format!("<div ID='d{n}' LABEL='part {n}'/>")
        });
        for n in self.numbers("metadata sections") {
            mets.describe(n);
        }
        if self.direction == PACKAGE_LEVEL {
            mets.add_premis(&self.each("files", premis_entities));
        }
        for n in self.numbers("databases") {
            let mut inner = Mets::new(&root.join(format!("representations/db{n}")));
            let files = self.database(&inner);
            inner.group("data", "Representations", DATABASE, &files);
            mets.representation(
                &format!("db{n}"),
                DATABASE,
                &inner.text(REPRESENTATION, DATABASE),
            );
        }
        for n in self.numbers("representations") {
            let claim = "csip:CONTENTINFORMATIONTYPE='MIXED'";
            let mut inner = Mets::new(&root.join(format!("representations/text{n}")));
            let file = text(&inner, "data/a.txt");
            inner.group("Representations", "Representations", claim, &file);
            mets.representation(&format!("text{n}"), claim, &inner.text(SIP, claim));
        }
        write_file(
            &root.join("METS.xml"),
            mets.text(ROOT, "csip:CONTENTINFORMATIONTYPE='citssiard_v1_0'"),
        );
    }

    /// Writes the SIARD file and its LOBs, and gives their `file` elements.
    pub fn database(self, mets: &Mets) -> String {
        let mut entries = vec![("header/siardversion/2.2/".to_owned(), String::new())];
        let mut files = String::new();
        let schemas = self.each("schemas", |schema| {
            let tables = self.each("tables", |table| self.table(schema, table, mets, &mut entries, &mut files));
            let views = self.each("views", |n| format!("<view><name>V{n}</name><columns>{}</columns></view>", column("A", "", "INTEGER")));
            let routines = self.each("routines", |n| format!("<routine><specificName>R{n}</specificName><name>R{n}</name></routine>"));
            format!(
                "<schema><name>S{schema}</name><folder>schema{schema}</folder><tables>{tables}</tables>\
                 <views>{views}</views><routines>{routines}</routines></schema>"
            )
        });
        let metadata = format!(
            "<siardArchive xmlns='http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd' version='2.2'><dbname>db</dbname>\
             <dataOwner>Port</dataOwner><dataOriginTimespan>2020</dataOriginTimespan><lobFolder>./db_lobs/</lobFolder>\
             <archivalDate>2024-05-17Z</archivalDate><schemas>{schemas}</schemas><users/></siardArchive>"
        );
        let schema = std::fs::read_to_string(format!(
            "{PROJECT}/examples/harbour-database/header/metadata.xsd"
        ));
        entries.push(("header/metadata.xml".to_owned(), metadata));
        entries.push(("header/metadata.xsd".to_owned(), schema.unwrap()));
        entries.sort();
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in entries {
            zip.start_file(
                name,
                SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        let bytes = zip.finish().unwrap().into_inner();
        mets.file(
            "data/db.siard",
            "application/octet-stream",
            &bytes,
            "csip:OTHERCONTENTINFORMATIONTYPE='SIARD_2.2'",
        ) + &files
    }

    /// Its columns are a key, the LOB columns and the others. It has a row for each segment.
    fn table(
        self,
        schema: usize,
        table: usize,
        mets: &Mets,
        entries: &mut Vec<(String, String)>,
        files: &mut String,
    ) -> String {
        let mut types = vec!["xs:integer"];
        let mut columns = column("ID", "", "INTEGER");
        columns += &self.each("LOB columns", |n| {
            types.push("blobType");
            column(
                &format!("B{n}"),
                &format!("<lobFolder>s{schema}_t{table}_c{}/</lobFolder>", n + 2),
                "BLOB",
            )
        });
        columns += &self.each("columns", |n| {
            types.push("xs:string");
            column(&format!("C{n}"), "", "VARCHAR(9)")
        });
        let rows = self.each("segments", |row| {
            let lobs = self.each("LOB columns", |n| {
                let name = format!("seg_{row}/t{table}_c{}_r{}.bin", n + 2, row + 1);
                let path = format!("data/db_lobs/s{schema}_t{table}_c{}/{name}", n + 2);
                *files += &mets.file(&path, "application/octet-stream", b"lob", "");
                format!(
                    "<c{} file='{name}' length='3' digestType='SHA-256' digest='{}'/>",
                    n + 2,
                    digest(b"lob")
                )
            });
            format!("<row><c1>{row}</c1>{lobs}</row>")
        });
        let cells: String = (1..)
            .zip(types)
            .map(|(n, ty)| format!("<xs:element name='c{n}' type='{ty}' minOccurs='0'/>"))
            .collect();
        let example = std::fs::read_to_string(format!(
            "{PROJECT}/examples/harbour-database/content/schema0/table0/table0.xsd"
        ))
        .unwrap();
        let first = example.find("<xs:element name=\"c1\"").unwrap();
        let end = example.rfind("</xs:sequence>").unwrap();
        let stem = format!("content/schema{schema}/table{table}/table{table}");
        entries.push((
            format!("{stem}.xsd"),
            format!("{}{cells}{}", &example[..first], &example[end..]),
        ));
        entries.push((format!("{stem}.xml"), format!("<table xmlns='http://www.bar.admin.ch/xmlns/siard/2/table.xsd' version='2.2'>{rows}</table>")));
        let keys = self.each("keys", |n| {
            format!(
                "<foreignKey><name>FK{n}</name><referencedSchema>S{}</referencedSchema><referencedTable>T{}</referencedTable>\
                 <reference><column>ID</column><referenced>ID</referenced></reference></foreignKey>",
                schema.saturating_sub(1),
                table.saturating_sub(1),
            )
        });
        format!(
            "<table><name>T{table}</name><folder>table{table}</folder><columns>{columns}</columns>\
             <primaryKey><name>PK</name><column>ID</column></primaryKey><foreignKeys>{keys}</foreignKeys><rows>{}</rows></table>",
            rows.matches("<row>").count()
        )
    }
}

fn column(name: &str, folder: &str, sql: &str) -> String {
    format!("<column><name>{name}</name>{folder}<type>{sql}</type></column>")
}

/// An object for a file of the documentation, the event that made it, and that event's agent.
fn premis_entities(n: usize) -> String {
    let named = |element: &str, value: &str| {
        format!(
            "<{element}Identifier><{element}IdentifierValue>{value}{n}</{element}IdentifierValue></{element}Identifier>"
        )
    };
    let object = format!(
        "{}<objectCharacteristics><fixity><messageDigestAlgorithm>SHA-256</messageDigestAlgorithm>\
         <messageDigest>{}</messageDigest></fixity><size>4</size></objectCharacteristics>\
         <originalName>documentation/{n}.txt</originalName>\
         <relationship><relationshipType>derivation</relationshipType>{}{}</relationship>",
        named("object", "o"),
        digest(b"text"),
        named("relatedObject", "source"),
        named("relatedEvent", "e"),
    );
    format!(
        "<object>{object}</object><event>{}<eventType>migration</eventType>{}</event><agent>{}</agent>",
        named("event", "e"),
        named("linkingAgent", "a"),
        named("agent", "a"),
    )
}

fn digest(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

fn id(path: &str) -> String {
    path.replace('/', "-")
}

/// The parts of one METS file. The files that it lists are written as they are added.
#[derive(Default)]
pub struct Mets {
    folder: std::path::PathBuf,
    descriptive: String,
    preservation: String,
    sections: usize,
    groups: String,
    divisions: String,
}

impl Mets {
    pub fn new(folder: &Path) -> Self {
        Self {
            folder: folder.to_owned(),
            ..Self::default()
        }
    }

    /// The attributes that describe a file, and those that locate it.
    fn stored(&self, path: &str, media_type: &str, bytes: &[u8]) -> (String, String) {
        write_file(&self.folder.join(path), bytes);
        (
            format!(
                "MIMETYPE='{media_type}' SIZE='{}' CREATED='{DATE}' CHECKSUMTYPE='SHA-256' CHECKSUM='{}'",
                bytes.len(),
                digest(bytes)
            ),
            format!("LOCTYPE='URL' xlink:type='simple' xlink:href='{path}'"),
        )
    }

    pub fn file(&self, path: &str, media_type: &str, bytes: &[u8], more: &str) -> String {
        let (facts, place) = self.stored(path, media_type, bytes);
        format!(
            "<file ID='{}' {facts} {more}><FLocat {place}/></file>\n",
            id(path)
        )
    }

    fn describe(&mut self, n: usize) {
        let reference = |path: String| {
            let (facts, place) = self.stored(&path, "application/xml", b"<notes/>");
            format!("<mdRef MDTYPE='OTHER' OTHERMDTYPE='notes' {facts} {place}/>")
        };
        let descriptive = reference(format!("metadata/descriptive/{n}.xml"));
        let preservation = reference(format!("metadata/preservation/{n}.xml"));
        self.descriptive += &format!(
            "<dmdSec ID='dmd{n}' CREATED='{DATE}' STATUS='CURRENT'>{descriptive}</dmdSec>\n"
        );
        self.preservation +=
            &format!("<digiprovMD ID='amd{n}' STATUS='CURRENT'>{preservation}</digiprovMD>\n");
        self.sections += 1;
    }

    fn add_premis(&mut self, entities: &str) {
        let text = format!("<premis xmlns='http://www.loc.gov/premis/v3'>{entities}</premis>");
        let (facts, place) = self.stored(
            "metadata/preservation/premis.xml",
            "application/xml",
            text.as_bytes(),
        );
        self.preservation += &format!(
            "<digiprovMD ID='premis'><mdRef MDTYPE='PREMIS' {facts} {place}/></digiprovMD>"
        );
    }

    fn group(&mut self, usage: &str, label: &str, more: &str, files: &str) {
        let id = id(usage);
        self.groups += &format!("<fileGrp ID='{id}' USE='{usage}' {more}>{files}</fileGrp>\n");
        self.divisions +=
            &format!("<div ID='div-{id}' LABEL='{label}'><fptr FILEID='{id}'/></div>\n");
    }

    fn representation(&mut self, name: &str, claim: &str, mets: &str) {
        let path = format!("representations/{name}/METS.xml");
        let file = self.file(&path, "application/xml", mets.as_bytes(), "");
        self.groups += &format!(
            "<fileGrp ID='{name}' USE='Representations/{name}' {claim}>{file}</fileGrp>\n"
        );
        self.divisions += &format!(
            "<div ID='div-{name}' LABEL='Representations/{name}'>\
             <mptr LOCTYPE='URL' xlink:type='simple' xlink:href='{path}' xlink:title='{name}'/></div>\n"
        );
    }

    fn text(&self, profile: &str, claim: &str) -> String {
        let Self {
            descriptive,
            preservation,
            groups,
            divisions,
            ..
        } = self;
        let name = self.folder.file_name().unwrap().to_str().unwrap();
        let ids = |stem: &str| {
            (0..self.sections)
                .map(|n| format!("{stem}{n} "))
                .collect::<String>()
        };
        let pointers = if self.sections > 0 {
            format!("DMDID='{}' ADMID='{}'", ids("dmd"), ids("amd"))
        } else {
            String::new()
        };
        format!(
            "<mets xmlns='http://www.loc.gov/METS/' xmlns:csip='https://DILCIS.eu/XML/METS/CSIPExtensionMETS'
               xmlns:xlink='http://www.w3.org/1999/xlink' OBJID='{name}' TYPE='Databases' {claim}
               PROFILE='{profile}'>
             <metsHdr CREATEDATE='{DATE}' csip:OAISPACKAGETYPE='SIP'>
               <agent ROLE='CREATOR' TYPE='OTHER' OTHERTYPE='SOFTWARE'><name>Test</name><note csip:NOTETYPE='SOFTWARE VERSION'>1</note></agent>
               <agent ROLE='CREATOR' TYPE='ORGANIZATION'><name>Port</name><note csip:NOTETYPE='IDENTIFICATIONCODE'>1</note></agent>
             </metsHdr>{descriptive}<amdSec>{preservation}</amdSec><fileSec ID='files'>{groups}</fileSec>
             <structMap ID='map' TYPE='PHYSICAL' LABEL='CSIP'><div ID='top' LABEL='{name}'>
               <div ID='metadata' LABEL='Metadata' {pointers}/>{divisions}
             </div></structMap></mets>"
        )
    }
}
