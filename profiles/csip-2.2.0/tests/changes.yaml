profile: csip-2.2.0
package: ../../csip-2.0.4/tests/ferry
rules: [CSIP*, REF_*]
cases:
  - name: the package conforms
    expect: []
  - name: a folder's name may map characters that file systems refuse
    patch: [{set: /mets/@OBJID, to: "fer:ry"}]
    expect: []
  - name: a folder's name still has to match
    patch: [{set: /mets/@OBJID, to: "bar:ge"}]
    expect:
      - {rule: CSIP1, severity: warning}
      - {rule: CSIPSTR2, severity: warning}
  - name: pointers to file groups are only recommended
    patch:
      - {remove: //fptr}
      - {remove: //fptr, in: representations/rep1/METS.xml}
    expect:
      - {rule: CSIP96, severity: warning}
      - {rule: CSIP116, severity: warning}
      - {rule: CSIP100, severity: warning}
      - {rule: CSIP118, severity: warning}
      - {rule: CSIP104, severity: warning}
      - {rule: CSIP119, severity: warning}
  - name: a pointer still has to name its group
    patch: [{set: '//div[@ID="docs-div"]/fptr/@FILEID', to: schemas}]
    expect:
      - {rule: CSIP116, severity: error, message: "`schemas`"}
      - {rule: CSIP96, severity: warning}
  - name: descriptive metadata has an unregistered media type
    patch: [{set: //dmdSec/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP26, severity: warning, message: "`image/x-exr`"}]
  - name: provenance metadata has an unregistered media type
    patch: [{set: //digiprovMD/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP40, severity: warning, message: "`image/x-exr`"}]
  - name: rights metadata has an unregistered media type
    patch: [{set: //rightsMD/mdRef/@MIMETYPE, to: image/x-exr}]
    expect: [{rule: CSIP53, severity: warning, message: "`image/x-exr`"}]
  - name: a file has an unregistered media type
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: image/x-exr}]
    expect: [{rule: CSIP68, severity: warning, message: "`image/x-exr`"}]
  - name: a media type is still mandatory
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: ""}]
    expect: [{rule: CSIP68, severity: error, message: empty}]
  - name: a folder's name may map characters as pairtree does
    folder: "a^2ab=c"
    patch: [{set: /mets/@OBJID, to: "a*b/c"}]
    expect: []
