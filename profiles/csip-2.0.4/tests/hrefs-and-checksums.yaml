profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: an href starts with ./
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "./documentation/about.txt"}]
    expect: []
  - name: an href goes down and up
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: schemas/../documentation/about.txt}]
    expect: []
  - name: an href has a file prefix
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "file:documentation/about.txt"}]
    expect: []
  - name: an href has encoded slashes
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation%2Fabout.txt"}]
    expect: [{rule: CSIP79, severity: warning}]
  - name: an href has an encoded space
    patch:
      - {move: documentation/about.txt, to: "documentation/read me.txt"}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation/read%20me.txt"}
    expect: []
  - name: an href has a raw space
    patch:
      - {move: documentation/about.txt, to: "documentation/read me.txt"}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation/read me.txt"}
    expect: []
  - name: an href has an encoded letter
    patch:
      - {move: documentation/about.txt, to: "documentation/fähre.txt"}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation/f%C3%A4hre.txt"}
    expect: []
  - name: a name is decomposed on disk and composed in the METS
    patch:
      - {move: documentation/about.txt, to: "documentation/fa\u0308hre.txt"}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation/fähre.txt"}
    expect: []
  - name: a plus is first taken literally
    patch:
      - {move: documentation/about.txt, to: "documentation/a+b.txt"}
      - {add: "documentation/a b.txt", text: text}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "documentation/a+b.txt"}
    expect: [{rule: CSIP58, severity: warning, message: "a b.txt"}]
  - name: a file behind backslashes is still checked
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: 'documentation\about.txt'}
      - {set: '//fileGrp[@ID="docs"]/file/@SIZE', to: "1"}
    expect:
      - {rule: CSIP79, severity: warning}
      - {rule: CSIP69, severity: error}
  - name: an href differs in case
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: documentation/About.txt}]
    expect: [{rule: CSIP79, severity: error, message: "differs in case from the file `documentation/about.txt`"}]
  - name: an href leaves the package
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "../film-archive.rules"}]
    expect:
      - {rule: CSIP79, severity: error, message: "leads out of the package"}
      - {rule: CSIP58, severity: warning}
  - name: an href is remote
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: "https://example.org/about.txt"}]
    expect:
      - {rule: CSIP79, severity: error, message: "not a relative path"}
      - {rule: CSIP58, severity: warning}
  - name: an href names a folder
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: documentation}]
    expect:
      - {rule: CSIP79, severity: error, message: "names a folder"}
      - {rule: CSIP58, severity: warning}
  - name: an href is empty
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: ""}]
    expect:
      - {rule: CSIP79, severity: error, message: "is empty"}
      - {rule: CSIP58, severity: warning}
  - name: an href is relative to its own METS
    patch:
      - {set: "//FLocat/@xlink:href", to: representations/rep1/data/timetable.csv, in: representations/rep1/METS.xml}
    expect:
      - {rule: CSIP79, severity: error, file: representations/rep1/METS.xml}
      - {rule: CSIP58, severity: warning}
  - name: a checksum is in upper case
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "4EDF2931C3812BFB00198E826399ABA4"}]
    expect: []
  - name: a right SHA-1 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-1}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: c48779d2fedb6bddbd361d195f6c50837a62974b}
    expect: []
  - name: a wrong SHA-1 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-1}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: c48779d2fedb6bdd}]
  - name: a right SHA-256 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-256}
      - set: '//fileGrp[@ID="docs"]/file/@CHECKSUM'
        to: da3c0dc631088369f39ec5a069c2b1dedfa14ebf7c118d889a1d32dde958cd6f
    expect: []
  - name: a wrong SHA-256 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-256}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: da3c0dc631088369}]
  - name: a right SHA-384 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-384}
      - set: '//fileGrp[@ID="docs"]/file/@CHECKSUM'
        to: af8ce80a64a0c6268bddc34a05d994d5b6a1050ced701407df453213595a5b247c4c5e3e10f360de01e6d485f698756d
    expect: []
  - name: a wrong SHA-384 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-384}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: af8ce80a64a0c626}]
  - name: a right SHA-512 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-512}
      - set: '//fileGrp[@ID="docs"]/file/@CHECKSUM'
        to: "7b8c918b366eea866a0e217005b13ee73db027ebff676dc77ce344b213ca2279dc778daf94c6d1a0c115d739e19be3c10a5e375596c4bf1fb8475e8cfbc09734"
    expect: []
  - name: a wrong SHA-512 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: SHA-512}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: "7b8c918b366eea86"}]
  - name: a right CRC32 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: CRC32}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "43b9ae71"}
    expect: []
  - name: a wrong CRC32 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: CRC32}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: "43b9ae71"}]
  - name: a right Adler-32 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: Adler-32}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "9ddf1108"}
    expect: []
  - name: a wrong Adler-32 checksum
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: Adler-32}
      - {set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}
    expect: [{rule: CSIP71, severity: error, message: "9ddf1108"}]
  - name: a checksum matches only with other line ends
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "300be9b68ceb4488034faf716b378b90"}]
    expect: [{rule: CSIP71, severity: error, message: "other line ends"}]
  - name: a file has changed
    reseal: false
    patch: [{edit: documentation/about.txt, find: ferry, with: barge}]
    expect: [{rule: CSIP71, severity: error}]
