profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no administrative metadata
    patch:
      - {remove: //amdSec}
      - {remove: '//div[@LABEL="Metadata"]/@ADMID'}
      - {delete: metadata/rights}
      - {delete: metadata/preservation}
    expect: [{rule: CSIP31, severity: warning}]
  - name: preservation files have no amdSec
    patch:
      - {remove: //amdSec}
      - {remove: '//div[@LABEL="Metadata"]/@ADMID'}
      - {delete: metadata/rights}
    expect:
      - {rule: CSIP31, severity: error}
      - {rule: CSIP32, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: there are two amdSecs
    patch: [{after: //amdSec, xml: "<amdSec/>"}]
    expect: [{rule: CSIP31, severity: warning}]
  - name: the amdSec is empty
    patch:
      - {remove: "//amdSec/*"}
      - {remove: '//div[@LABEL="Metadata"]/@ADMID'}
      - {delete: metadata/rights}
      - {delete: metadata/preservation}
    expect:
      - {rule: CSIP31, severity: warning, message: "holds no file"}
      - {rule: CSIP32, severity: warning}
  - name: a digiprovMD has no preservation files
    patch:
      - {remove: //digiprovMD/mdRef}
      - {delete: metadata/preservation}
    expect:
      - {rule: CSIP32, severity: warning, message: "holds no file"}
      - {rule: CSIP35, severity: warning}
  - name: a second preservation file has no digiprovMD
    patch: [{add: metadata/preservation/events.xml, text: "<premis/>"}]
    expect:
      - {rule: CSIP32, severity: error, file: metadata/preservation/events.xml}
      - {rule: CSIP58, severity: warning}
  - name: technical and source metadata may stand in the amdSec, which ADMID may name
    patch:
      - {before: //rightsMD, xml: '<techMD ID="tech" STATUS="CURRENT"/>'}
      - {after: //rightsMD, xml: '<sourceMD ID="source" STATUS="CURRENT"/>'}
      - {set: '//div[@LABEL="Metadata"]/@ADMID', to: amd}
      - {set: "//fileGrp[1]/@ADMID", to: "amd tech source licence"}
    expect: []
  - name: the digiprovMD has no ID
    patch: [{remove: //digiprovMD/@ID}]
    expect:
      - {rule: CSIP33, severity: error}
      - {rule: CSIP91, severity: warning}
  - name: the digiprovMD repeats an ID
    patch: [{set: /mets/metsHdr/@ID, to: premis}]
    expect: [{rule: CSIP33, severity: error, message: "already used"}]
  - name: the digiprovMD has no STATUS
    patch: [{remove: //digiprovMD/@STATUS}]
    expect: [{rule: CSIP34, severity: warning}]
  - name: the digiprovMD has a wrong STATUS
    patch: [{set: //digiprovMD/@STATUS, to: current}]
    expect: [{rule: CSIP34, severity: warning, message: "`current`"}]
  - name: the digiprovMD has no mdRef
    patch: [{remove: //digiprovMD/mdRef}]
    expect:
      - {rule: CSIP35, severity: warning}
      - {rule: CSIP58, severity: warning}
      - {rule: CSIP32, severity: error}
  - name: the mdRef has no LOCTYPE
    patch: [{remove: //digiprovMD/mdRef/@LOCTYPE}]
    expect: [{rule: CSIP36, severity: error}]
  - name: the mdRef has a wrong LOCTYPE
    patch: [{set: //digiprovMD/mdRef/@LOCTYPE, to: DOI}]
    expect: [{rule: CSIP36, severity: error, message: "`DOI`"}]
  - name: the mdRef has no xlink:type
    patch: [{remove: "//digiprovMD/mdRef/@xlink:type"}]
    expect: [{rule: CSIP37, severity: error}]
  - name: the mdRef has a wrong xlink:type
    patch: [{set: "//digiprovMD/mdRef/@xlink:type", to: locator}]
    expect: [{rule: CSIP37, severity: error, message: "`locator`"}]
  - name: the mdRef has no href
    patch: [{remove: "//digiprovMD/mdRef/@xlink:href"}]
    expect:
      - {rule: CSIP38, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href that names no file
    patch: [{set: "//digiprovMD/mdRef/@xlink:href", to: lost.xml}]
    expect:
      - {rule: CSIP38, severity: error, message: "names no file"}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href with backslashes
    patch: [{set: "//digiprovMD/mdRef/@xlink:href", to: 'metadata\preservation\premis.xml'}]
    expect: [{rule: CSIP38, severity: warning}]
  - name: the mdRef has no MDTYPE
    patch: [{remove: //digiprovMD/mdRef/@MDTYPE}]
    expect: [{rule: CSIP39, severity: error}]
  - name: the mdRef has a wrong MDTYPE
    patch: [{set: //digiprovMD/mdRef/@MDTYPE, to: ead}]
    expect: [{rule: CSIP39, severity: error, message: "`ead`"}]
  - name: the mdRef has no media type
    patch: [{remove: //digiprovMD/mdRef/@MIMETYPE}]
    expect: [{rule: CSIP40, severity: error}]
  - name: the mdRef has an empty media type
    patch: [{set: //digiprovMD/mdRef/@MIMETYPE, to: ""}]
    expect: [{rule: CSIP40, severity: error, message: empty}]
  - name: the mdRef has an unregistered media type
    patch: [{set: //digiprovMD/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP40, severity: error, message: "`image/x-exr`"}]
  - name: the mdRef has an overlong media type
    patch:
      - set: //digiprovMD/mdRef/@MIMETYPE
        to: "text/plain; note=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
    expect: [{rule: CSIP40, severity: warning, message: "256"}]
  - name: the mdRef has no SIZE
    patch: [{remove: //digiprovMD/mdRef/@SIZE}]
    expect: [{rule: CSIP41, severity: error}]
  - name: the mdRef has a wrong SIZE
    patch: [{set: //digiprovMD/mdRef/@SIZE, to: "1"}]
    expect: [{rule: CSIP41, severity: error, message: "`1`"}]
  - name: the mdRef has no CREATED
    patch: [{remove: //digiprovMD/mdRef/@CREATED}]
    expect: [{rule: CSIP42, severity: error}]
  - name: the mdRef has a wrong CREATED
    patch: [{set: //digiprovMD/mdRef/@CREATED, to: "2024-05-17"}]
    expect: [{rule: CSIP42, severity: error, message: "`2024-05-17`"}]
  - name: the mdRef has no CHECKSUM
    patch: [{remove: //digiprovMD/mdRef/@CHECKSUM}]
    expect: [{rule: CSIP43, severity: error}]
  - name: the mdRef has a wrong CHECKSUM
    patch: [{set: //digiprovMD/mdRef/@CHECKSUM, to: "0123"}]
    expect: [{rule: CSIP43, severity: error, message: "`0123`"}]
  - name: the mdRef has a checksum that cannot be computed
    patch: [{set: //digiprovMD/mdRef/@CHECKSUMTYPE, to: TIGER}]
    expect: [{rule: CSIP43, severity: warning, message: "not verified"}]
  - name: the mdRef has no CHECKSUMTYPE
    patch: [{remove: //digiprovMD/mdRef/@CHECKSUMTYPE}]
    expect: [{rule: CSIP44, severity: error}]
  - name: the mdRef has a wrong CHECKSUMTYPE
    patch: [{set: //digiprovMD/mdRef/@CHECKSUMTYPE, to: MD6}]
    expect: [{rule: CSIP44, severity: error, message: "`MD6`"}]
