profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no descriptive metadata
    patch:
      - {remove: //dmdSec}
      - {remove: '//div[@LABEL="Metadata"]/@DMDID'}
      - {delete: metadata/descriptive}
    expect: [{rule: CSIP17, severity: warning}]
  - name: descriptive files have no dmdSec
    patch:
      - {remove: //dmdSec}
      - {remove: '//div[@LABEL="Metadata"]/@DMDID'}
    expect:
      - {rule: CSIP17, severity: error, message: dc.xml}
      - {rule: CSIP58, severity: warning}
  - name: a dmdSec has no descriptive files
    patch:
      - {remove: //dmdSec/mdRef}
      - {delete: metadata/descriptive}
    expect:
      - {rule: CSIP17, severity: warning, message: "holds no file"}
      - {rule: CSIP21, severity: warning}
  - name: the href is empty
    patch: [{set: "//dmdSec/mdRef/@xlink:href", to: ""}]
    expect:
      - {rule: CSIP24, severity: warning, message: empty}
      - {rule: CSIP58, severity: warning}
  - name: the dmdSec has no ID
    patch: [{remove: //dmdSec/@ID}]
    expect:
      - {rule: CSIP18, severity: error}
      - {rule: CSIP92, severity: warning}
  - name: the dmdSec repeats an ID
    patch: [{set: /mets/metsHdr/@ID, to: dc}]
    expect: [{rule: CSIP18, severity: error, message: "already used"}]
  - name: the dmdSec has no CREATED
    patch: [{remove: //dmdSec/@CREATED}]
    expect: [{rule: CSIP19, severity: error}]
  - name: the dmdSec has a wrong CREATED
    patch: [{set: //dmdSec/@CREATED, to: yesterday}]
    expect: [{rule: CSIP19, severity: error, message: "`yesterday`"}]
  - name: the dmdSec has no STATUS
    patch: [{remove: //dmdSec/@STATUS}]
    expect: [{rule: CSIP20, severity: warning}]
  - name: the dmdSec has a wrong STATUS
    patch: [{set: //dmdSec/@STATUS, to: current}]
    expect: [{rule: CSIP20, severity: warning, message: "`current`"}]
  - name: the dmdSec has no mdRef
    patch: [{remove: //dmdSec/mdRef}]
    expect:
      - {rule: CSIP21, severity: warning}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has no LOCTYPE
    patch: [{remove: //dmdSec/mdRef/@LOCTYPE}]
    expect: [{rule: CSIP22, severity: error}]
  - name: the mdRef has a wrong LOCTYPE
    patch: [{set: //dmdSec/mdRef/@LOCTYPE, to: DOI}]
    expect: [{rule: CSIP22, severity: error, message: "`DOI`"}]
  - name: the mdRef has no xlink:type
    patch: [{remove: "//dmdSec/mdRef/@xlink:type"}]
    expect: [{rule: CSIP23, severity: error}]
  - name: the mdRef has a wrong xlink:type
    patch: [{set: "//dmdSec/mdRef/@xlink:type", to: locator}]
    expect: [{rule: CSIP23, severity: error, message: "`locator`"}]
  - name: the mdRef has no href
    patch: [{remove: "//dmdSec/mdRef/@xlink:href"}]
    expect:
      - {rule: CSIP24, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href that names no file
    patch: [{set: "//dmdSec/mdRef/@xlink:href", to: lost.xml}]
    expect:
      - {rule: CSIP24, severity: error, message: "names no file"}
      - {rule: CSIP58, severity: warning}
  - name: the mdRef has an href with backslashes
    patch: [{set: "//dmdSec/mdRef/@xlink:href", to: 'metadata\descriptive\dc.xml'}]
    expect: [{rule: CSIP24, severity: warning}]
  - name: the mdRef has no MDTYPE
    patch: [{remove: //dmdSec/mdRef/@MDTYPE}]
    expect: [{rule: CSIP25, severity: error}]
  - name: the mdRef has a wrong MDTYPE
    patch: [{set: //dmdSec/mdRef/@MDTYPE, to: ead}]
    expect: [{rule: CSIP25, severity: error, message: "`ead`"}]
  - name: the mdRef has no media type
    patch: [{remove: //dmdSec/mdRef/@MIMETYPE}]
    expect: [{rule: CSIP26, severity: error}]
  - name: the mdRef has an empty media type
    patch: [{set: //dmdSec/mdRef/@MIMETYPE, to: ""}]
    expect: [{rule: CSIP26, severity: error, message: empty}]
  - name: the mdRef has an unregistered media type
    patch: [{set: //dmdSec/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP26, severity: error, message: "`image/x-exr`"}]
  - name: the mdRef has an overlong media type
    patch:
      - set: //dmdSec/mdRef/@MIMETYPE
        to: "text/plain; note=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
    expect: [{rule: CSIP26, severity: warning, message: "256"}]
  - name: the mdRef has no SIZE
    patch: [{remove: //dmdSec/mdRef/@SIZE}]
    expect: [{rule: CSIP27, severity: error}]
  - name: the mdRef has a wrong SIZE
    patch: [{set: //dmdSec/mdRef/@SIZE, to: "1"}]
    expect: [{rule: CSIP27, severity: error, message: "`1`"}]
  - name: the mdRef has no CREATED
    patch: [{remove: //dmdSec/mdRef/@CREATED}]
    expect: [{rule: CSIP28, severity: error}]
  - name: the mdRef has a wrong CREATED
    patch: [{set: //dmdSec/mdRef/@CREATED, to: "2024-05-17"}]
    expect: [{rule: CSIP28, severity: error, message: "`2024-05-17`"}]
  - name: the mdRef has no CHECKSUM
    patch: [{remove: //dmdSec/mdRef/@CHECKSUM}]
    expect: [{rule: CSIP29, severity: error}]
  - name: the mdRef has a wrong CHECKSUM
    patch: [{set: //dmdSec/mdRef/@CHECKSUM, to: "0123"}]
    expect: [{rule: CSIP29, severity: error, message: "`0123`"}]
  - name: the mdRef has a checksum that cannot be computed
    patch: [{set: //dmdSec/mdRef/@CHECKSUMTYPE, to: TIGER}]
    expect: [{rule: CSIP29, severity: warning, message: "not verified"}]
  - name: the mdRef has no CHECKSUMTYPE
    patch: [{remove: //dmdSec/mdRef/@CHECKSUMTYPE}]
    expect: [{rule: CSIP30, severity: error}]
  - name: the mdRef has a wrong CHECKSUMTYPE
    patch: [{set: //dmdSec/mdRef/@CHECKSUMTYPE, to: MD6}]
    expect: [{rule: CSIP30, severity: error, message: "`MD6`"}]
  - name: a second description has no section
    patch: [{add: metadata/descriptive/ead.xml, text: "<ead/>"}]
    expect: [{rule: CSIP17, severity: warning, file: metadata/descriptive/ead.xml}, CSIP58]
  - name: wrapped metadata has an attribute called ID
    rules: [CSIP18, CSIP59]
    patch: [{append: //dmdSec, xml: '<mdWrap MDTYPE="DC"><xmlData><entry xmlns="urn:example" ID="files"/></xmlData></mdWrap>'}]
    expect: []
