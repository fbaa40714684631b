profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: the scope of rights is left to a person
    expect: [{rule: CSIP45, outcome: manual}]
  - name: the rightsMD has no ID
    patch: [{remove: //rightsMD/@ID}]
    expect:
      - {rule: CSIP46, severity: error}
      - {rule: CSIP91, severity: warning}
  - name: the rightsMD repeats an ID
    patch: [{set: /mets/metsHdr/@ID, to: licence}]
    expect: [{rule: CSIP46, severity: error, message: "already used"}]
  - name: the rightsMD has no STATUS
    patch: [{remove: //rightsMD/@STATUS}]
    expect: [{rule: CSIP47, severity: warning}]
  - name: the rightsMD has a wrong STATUS
    patch: [{set: //rightsMD/@STATUS, to: current}]
    expect: [{rule: CSIP47, severity: warning, message: "`current`"}]
  - name: the rightsMD has no mdRef
    patch: [{remove: //rightsMD/mdRef}]
    expect:
      - {rule: CSIP48, severity: warning}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has no LOCTYPE
    patch: [{remove: //rightsMD/mdRef/@LOCTYPE}]
    expect: [{rule: CSIP49, severity: error}]
  - name: the mdRef has a wrong LOCTYPE
    patch: [{set: //rightsMD/mdRef/@LOCTYPE, to: DOI}]
    expect: [{rule: CSIP49, severity: error, message: "`DOI`"}]
  - name: the mdRef has no xlink:type
    patch: [{remove: "//rightsMD/mdRef/@xlink:type"}]
    expect: [{rule: CSIP50, severity: error}]
  - name: the mdRef has a wrong xlink:type
    patch: [{set: "//rightsMD/mdRef/@xlink:type", to: locator}]
    expect: [{rule: CSIP50, severity: error, message: "`locator`"}]
  - name: the mdRef has no href
    patch: [{remove: "//rightsMD/mdRef/@xlink:href"}]
    expect:
      - {rule: CSIP51, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href that names no file
    patch: [{set: "//rightsMD/mdRef/@xlink:href", to: lost.xml}]
    expect:
      - {rule: CSIP51, severity: error, message: "names no file"}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href with backslashes
    patch: [{set: "//rightsMD/mdRef/@xlink:href", to: 'metadata\rights\licence.txt'}]
    expect: [{rule: CSIP51, severity: warning}]
  - name: the mdRef has no MDTYPE
    patch: [{remove: //rightsMD/mdRef/@MDTYPE}]
    expect: [{rule: CSIP52, severity: error}]
  - name: the mdRef has a wrong MDTYPE
    patch: [{set: //rightsMD/mdRef/@MDTYPE, to: ead}]
    expect: [{rule: CSIP52, severity: error, message: "`ead`"}]
  - name: the mdRef has no media type
    patch: [{remove: //rightsMD/mdRef/@MIMETYPE}]
    expect: [{rule: CSIP53, severity: error}]
  - name: the mdRef has an empty media type
    patch: [{set: //rightsMD/mdRef/@MIMETYPE, to: ""}]
    expect: [{rule: CSIP53, severity: error, message: empty}]
  - name: the mdRef has an unregistered media type
    patch: [{set: //rightsMD/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP53, severity: error, message: "`image/x-exr`"}]
  - name: the mdRef has an overlong media type
    patch:
      - set: //rightsMD/mdRef/@MIMETYPE
        to: "text/plain; note=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
    expect: [{rule: CSIP53, severity: warning, message: "256"}]
  - name: the mdRef has no SIZE
    patch: [{remove: //rightsMD/mdRef/@SIZE}]
    expect: [{rule: CSIP54, severity: error}]
  - name: the mdRef has a wrong SIZE
    patch: [{set: //rightsMD/mdRef/@SIZE, to: "1"}]
    expect: [{rule: CSIP54, severity: error, message: "`1`"}]
  - name: the mdRef has no CREATED
    patch: [{remove: //rightsMD/mdRef/@CREATED}]
    expect: [{rule: CSIP55, severity: error}]
  - name: the mdRef has a wrong CREATED
    patch: [{set: //rightsMD/mdRef/@CREATED, to: "2024-05-17"}]
    expect: [{rule: CSIP55, severity: error, message: "`2024-05-17`"}]
  - name: the mdRef has no CHECKSUM
    patch: [{remove: //rightsMD/mdRef/@CHECKSUM}]
    expect: [{rule: CSIP56, severity: error}]
  - name: the mdRef has a wrong CHECKSUM
    patch: [{set: //rightsMD/mdRef/@CHECKSUM, to: "0123"}]
    expect: [{rule: CSIP56, severity: error, message: "`0123`"}]
  - name: the mdRef has a checksum that cannot be computed
    patch: [{set: //rightsMD/mdRef/@CHECKSUMTYPE, to: TIGER}]
    expect: [{rule: CSIP56, severity: warning, message: "not verified"}]
  - name: the mdRef has no CHECKSUMTYPE
    patch: [{remove: //rightsMD/mdRef/@CHECKSUMTYPE}]
    expect: [{rule: CSIP57, severity: error}]
  - name: the mdRef has a wrong CHECKSUMTYPE
    patch: [{set: //rightsMD/mdRef/@CHECKSUMTYPE, to: MD6}]
    expect: [{rule: CSIP57, severity: error, message: "`MD6`"}]
