# Odd hrefs, and what a METS says of a file against what the file holds.
profile: csip-2.0.4
rules: [CSIP25, CSIP26, CSIP39, CSIP68, CSIP69, CSIP71, CSIP79]
files:
  METS.xml: |
    <mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink">
      <dmdSec><mdRef MDTYPE="EAD" MIMETYPE="text/xml" xlink:href="ead.xml"/></dmdSec>
      <amdSec><digiprovMD>
        <mdWrap MDTYPE="PREMIS:EVENT"><xmlData><event xmlns="http://www.loc.gov/premis/v3"/></xmlData></mdWrap>
      </digiprovMD></amdSec>
      <fileSec><fileGrp>
        <file MIMETYPE="text/plain" SIZE="3" CHECKSUMTYPE="MD5" CHECKSUM="f97c5d29941bfb1b2fdab0874906ab82">
          <FLocat xlink:href="data/a%20b"/>
        </file>
      </fileGrp></fileSec>
    </mets>
  ead.xml: <?xml version="1.0"?><ead xmlns="urn:isbn:1-931666-22-9"/>
  data/a b: one
cases:
  - name: all is what it is said to be
    expect: []

  - name: a plus for a space
    patch: [&plus {set: //FLocat/@xlink:href, to: data/a+b}]
    expect: [&space {rule: CSIP79, severity: warning, message: "`+` for a space"}]
  - name: the checksum chooses the name with a space
    reseal: false
    patch: [*plus, {add: data/a+b, text: two}]
    expect: [*space]
  - name: the checksum chooses the name with a plus
    reseal: false
    patch: [*plus, {add: data/a+b, text: one}, {add: data/a b, text: two}]
    expect: []
  - name: an encoded slash
    patch: [{set: //FLocat/@xlink:href, to: data%2Fa%20b}]
    expect: [{rule: CSIP79, severity: warning, message: "`%2F` between folders"}]

  - name: text is said to be an image
    patch: [&image {set: //file/@MIMETYPE, to: Image/PNG}]
    expect: [{rule: CSIP68, severity: warning, message: "`data/a b` holds text"}]
  - name: the type may be that of the decrypted file
    patch: [*image, {append: //file, xml: <transformFile/>}]
    expect: []
  - name: a type that the first bytes cannot tell
    patch: [{set: //file/@MIMETYPE, to: application/sql}]
    expect: []
  - name: markup is text
    patch: [{set: //mdRef/@MIMETYPE, to: text/plain; charset=UTF-8}]
    expect: []
  - name: a PDF file is said to be EAD in XML
    patch: [{add: ead.xml, text: "%PDF-1.7"}]
    expect:
      - {rule: CSIP26, message: "`ead.xml` holds PDF"}
      - {rule: CSIP25, severity: warning, message: "`ead.xml` holds PDF"}

  - name: a file follows another standard
    patch: [&mods {set: //mdRef/@MDTYPE, to: MODS}]
    expect: [{rule: CSIP25, severity: warning, message: "`MODS`, but the metadata is EAD"}]
  - name: wrapped metadata follows another standard
    patch: [{set: //mdWrap/@MDTYPE, to: DC}]
    expect: [{rule: CSIP39, message: "`DC`, but the metadata is PREMIS"}]
  - name: a part of the file is meant
    patch: [*mods, {set: //mdRef/@XPTR, to: part}]
    expect: []
  - name: a root in an unknown namespace
    patch: [*mods, {add: ead.xml, text: '<export xmlns="urn:own"/>'}]
    expect: []

  - name: each kind of administrative section refers to what it says
    rules: &administrative [CSIP39, CSIP40, CSIP52, CSIP53, OTHER_METADATA_FILES]
    patch: &sections
      - {replace: //amdSec, xml: <amdSec><techMD/><rightsMD/><digiprovMD/></amdSec>}
      - {append: //amdSec/*, xml: '<mdRef MDTYPE="EAD" MIMETYPE="text/xml" xlink:href="ead.xml"/>'}
    expect: []
  - name: each kind of administrative section refers to something else
    rules: *administrative
    patch: [*sections, {add: ead.xml, text: "%PDF-1.7"}]
    expect: [CSIP39, CSIP40, CSIP52, CSIP53, {rule: OTHER_METADATA_FILES, count: 2}]
