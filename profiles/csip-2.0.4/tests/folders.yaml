profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: the METS has its name in lower case, and is still checked
    patch:
      - {remove: /mets/@TYPE}
      - {move: METS.xml, to: mets.xml}
    expect:
      - {rule: CSIPSTR4, severity: error, message: "the nearest is `mets.xml`"}
      - {rule: CSIP2, severity: error, file: mets.xml}
  - name: there is no METS
    patch: [{delete: METS.xml}]
    expect: [{rule: CSIPSTR4, severity: error}]
  - name: the metadata folder is misspelt
    rules: [CSIPSTR*]
    patch: [{move: metadata, to: Metadata}]
    expect: [{rule: CSIPSTR5, severity: warning, message: "the nearest is `Metadata`"}]
  - name: preservation metadata is elsewhere
    patch:
      - {move: metadata/preservation/premis.xml, to: metadata/other/premis.xml}
      - {set: "//digiprovMD/mdRef/@xlink:href", to: metadata/other/premis.xml}
    expect: [{rule: CSIPSTR6, severity: warning}]
  - name: descriptive metadata is elsewhere
    patch:
      - {move: metadata/descriptive/dc.xml, to: metadata/other/dc.xml}
      - {set: "//dmdSec/mdRef/@xlink:href", to: metadata/other/dc.xml}
    expect: [{rule: CSIPSTR7, severity: warning}]
  - name: other metadata has a folder of its own
    patch:
      - {move: metadata/descriptive/dc.xml, to: metadata/other/dc.xml}
      - {set: "//dmdSec/mdRef/@xlink:href", to: metadata/other/dc.xml}
      - {set: //dmdSec/mdRef/@MDTYPE, to: OTHER}
    expect: []
  - name: other metadata has no folder of its own
    patch:
      - {move: metadata/rights/licence.txt, to: metadata/licence.txt}
      - {set: "//rightsMD/mdRef/@xlink:href", to: metadata/licence.txt}
    expect: [{rule: CSIPSTR8, severity: info}]
  - name: there is no representations folder
    rules: [CSIPSTR*]
    patch: [{delete: representations}]
    expect: [{rule: CSIPSTR9, severity: warning}]
  - name: the representations folder is empty
    rules: [CSIPSTR*]
    patch:
      - {delete: representations}
      - {add: representations/}
    expect: [{rule: CSIPSTR10, severity: warning}]
  - name: a file lies directly in the representations folder
    patch: [{add: representations/list.txt, text: text}]
    expect:
      - {rule: CSIPSTR10, severity: warning, message: list.txt}
      - {rule: CSIP58, severity: warning}
  - name: a representation has none of its parts
    patch: [{add: representations/rep2/}]
    expect:
      - {rule: CSIPSTR11, severity: warning}
      - {rule: CSIPSTR12, severity: warning}
      - {rule: CSIPSTR13, severity: warning}
  - name: there are additional folders
    patch:
      - {add: logs/}
      - {add: representations/rep1/previews/}
    expect:
      - {rule: CSIPSTR14, severity: info, message: "`logs`"}
      - {rule: CSIPSTR14, severity: info, message: previews}
  - name: a schema is outside the schemas folder
    rules: [CSIPSTR*]
    patch:
      - {move: schemas/timetable.xsd, to: timetable.xsd}
      - {set: '//fileGrp[@ID="schemas"]//FLocat/@xlink:href', to: timetable.xsd}
    expect: [{rule: CSIPSTR15, severity: warning}]
  - name: documentation is outside the documentation folder
    rules: [CSIPSTR*]
    patch:
      - {move: documentation/about.txt, to: about.txt}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: about.txt}
    expect: [{rule: CSIPSTR16, severity: warning}]
  - name: documentation may be in a representation's folder
    rules: [CSIPSTR*]
    patch:
      - {move: documentation/about.txt, to: representations/rep1/documentation/about.txt}
      - {set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: representations/rep1/documentation/about.txt}
    expect: []
  - name: an archive has no root folder
    package: no-root.zip
    rules: [CSIPSTR1, CSIPSTR3]
    expect:
      - {rule: CSIPSTR1, severity: error, message: "single folder"}
      - {rule: CSIPSTR3, outcome: manual}
  - name: an archive holds a file beside its root folder
    package: two-roots.zip
    rules: [CSIPSTR1]
    expect: [{rule: CSIPSTR1, severity: error, message: "`notes.txt`"}]
  - name: a ZIP without folder entries, named unlike its root, with a resource fork beside it
    package: delivery.zip
    expect: []
  - name: a gzipped TAR
    package: delivery.tar.gz
    expect: []
