profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: a file has no ID
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@ID'}]
    expect: [{rule: CSIP67, severity: error}]
  - name: a file repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: '//fileGrp[@ID="docs"]/file/@ID', to: twice}
    expect: [{rule: CSIP67, severity: error, message: "already used"}]
  - name: a file has no media type
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@MIMETYPE'}]
    expect: [{rule: CSIP68, severity: error}]
  - name: a file has an empty media type
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: ""}]
    expect: [{rule: CSIP68, severity: error, message: empty}]
  - name: a file has an unregistered media type
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: image/x-exr}]
    expect: [{rule: CSIP68, severity: error, message: "`image/x-exr`"}]
  - name: a file has an overlong media type
    patch:
      - set: '//fileGrp[@ID="docs"]/file/@MIMETYPE'
        to: "text/plain; note=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
    expect: [{rule: CSIP68, severity: warning, message: "256"}]
  - name: a file has no SIZE
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@SIZE'}]
    expect: [{rule: CSIP69, severity: error}]
  - name: a file has a wrong SIZE
    patch: [{set: '//fileGrp[@ID="docs"]/file/@SIZE', to: "1"}]
    expect: [{rule: CSIP69, severity: error, message: "`1`"}]
  - name: a file has no CREATED
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@CREATED'}]
    expect: [{rule: CSIP70, severity: error}]
  - name: a file has a wrong CREATED
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CREATED', to: "2024-05-17"}]
    expect: [{rule: CSIP70, severity: error, message: "`2024-05-17`"}]
  - name: a file has no CHECKSUM
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@CHECKSUM'}]
    expect: [{rule: CSIP71, severity: error}]
  - name: a file has a wrong CHECKSUM
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CHECKSUM', to: "0123"}]
    expect: [{rule: CSIP71, severity: error, message: "`0123`"}]
  - name: a file has a checksum that cannot be computed
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: TIGER}]
    expect: [{rule: CSIP71, severity: warning, message: "not verified"}]
  - name: a file has no CHECKSUMTYPE
    patch: [{remove: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE'}]
    expect: [{rule: CSIP72, severity: error}]
  - name: a file has a wrong CHECKSUMTYPE
    patch: [{set: '//fileGrp[@ID="docs"]/file/@CHECKSUMTYPE', to: MD6}]
    expect: [{rule: CSIP72, severity: error, message: "`MD6`"}]
  - name: a media type's case and parameters are ignored
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: "Text/Plain; charset=UTF-8"}]
    expect: []
  - name: a media type that was registered after the specification appeared
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: image/dpx}]
    expect: []
  - name: a layer adds a media type
    profile: film-archive.rules
    patch: [{set: '//fileGrp[@ID="docs"]/file/@MIMETYPE', to: image/x-exr}]
    expect: []
  - name: the optional attributes are right
    patch:
      - {set: '//fileGrp[@ID="docs"]/file/@OWNERID', to: A-17}
      - {set: '//fileGrp[@ID="docs"]/file/@ADMID', to: "licence premis"}
      - {set: '//fileGrp[@ID="docs"]/file/@DMDID', to: dc}
    expect: []
  - name: OWNERID is empty
    patch: [{set: '//fileGrp[@ID="docs"]/file/@OWNERID', to: ""}]
    expect: [{rule: CSIP73, severity: info}]
  - name: ADMID names descriptive metadata
    patch: [{set: '//fileGrp[@ID="docs"]/file/@ADMID', to: dc}]
    expect: [{rule: CSIP74, severity: info}]
  - name: DMDID names administrative metadata
    patch: [{set: '//fileGrp[@ID="docs"]/file/@DMDID', to: premis}]
    expect: [{rule: CSIP75, severity: info}]
  - name: a file has no location
    patch: [{remove: '//fileGrp[@ID="docs"]/file/FLocat'}]
    expect:
      - {rule: CSIP76, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: a file has two locations
    patch:
      - append: '//fileGrp[@ID="docs"]/file'
        xml: '<FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/about.txt"/>'
    expect: [{rule: CSIP76, severity: error}]
  - name: a location has no LOCTYPE
    patch: [{remove: '//fileGrp[@ID="docs"]/file/FLocat/@LOCTYPE'}]
    expect: [{rule: CSIP77, severity: error}]
  - name: a location has a wrong LOCTYPE
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@LOCTYPE', to: OTHER}]
    expect: [{rule: CSIP77, severity: error, message: "`OTHER`"}]
  - name: a location has no xlink:type
    patch: [{remove: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:type'}]
    expect: [{rule: CSIP78, severity: error}]
  - name: a location has a wrong xlink:type
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:type', to: locator}]
    expect: [{rule: CSIP78, severity: error, message: "`locator`"}]
  - name: a location has no href
    patch: [{remove: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href'}]
    expect:
      - {rule: CSIP79, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: a location has an href that names no file
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: lost.xml}]
    expect:
      - {rule: CSIP79, severity: error, message: "names no file"}
      - {rule: CSIP58, severity: warning}
  - name: a location has an href with backslashes
    patch: [{set: '//fileGrp[@ID="docs"]/file/FLocat/@xlink:href', to: 'documentation\about.txt'}]
    expect: [{rule: CSIP79, severity: warning}]
  - name: the checksum is empty, and its algorithm one that cannot be computed
    patch:
      - {set: '//file[@ID="docs-file"]/@CHECKSUMTYPE', to: TIGER}
      - {set: '//file[@ID="docs-file"]/@CHECKSUM', to: ""}
    expect: [{rule: CSIP71, severity: error, count: 1, message: empty}]
  - name: a size has a plus sign
    patch: [{set: '//file[@ID="docs-file"]/@SIZE', to: "+47"}]
    expect: []
  - name: a file inside another needs no location
    patch: [{append: '//file[@ID="docs-file"]', xml: '<file ID="member" BETYPE="BYTE" BEGIN="1" END="9"/>'}]
    expect: []
  - name: a file inside another has a location and a wrong size
    rules: [CSIP69]
    patch:
      - append: '//file[@ID="docs-file"]'
        xml: '<file ID="member" SIZE="1"><FLocat xlink:href="documentation/about.txt"/></file>'
    expect: [{rule: CSIP69, severity: error}]
