profile: csip-2.0.4
package: ferry
rules: [CSIP*, KEPT_*]
cases:
  - name: a package keeps another in a folder, a group and a division of its own
    patch: &kept
      - {add: submission, from: ferry/representations/rep1}
      - append: //fileSec
        xml: '<fileGrp ID="own" USE="Submission"><file ID="own-file" MIMETYPE="application/xml" SIZE="2049"
          CREATED="2024-05-17T10:00:00Z" CHECKSUMTYPE="MD5" CHECKSUM="ad952c037ca0882be3edc1cbae923196"><FLocat
          LOCTYPE="URL" xlink:type="simple" xlink:href="submission/METS.xml"/></file></fileGrp>'
      - append: //structMap/div
        xml: '<div ID="own-div" LABEL="Submission"><mptr LOCTYPE="URL" xlink:type="simple"
          xlink:href="submission/METS.xml" xlink:title="own"/></div>'
    expect: [CSIPSTR14]
  - name: the group has no division
    patch: [*kept, {remove: '//div[@ID="own-div"]'}]
    expect: [{rule: CSIP_OWN_DIVISIONS, severity: warning}, CSIPSTR14]
  - name: the pointer leads nowhere
    patch: [*kept, {set: '//div[@ID="own-div"]/mptr/@xlink:href', to: submission/gone.xml}]
    expect: [{rule: CSIP110, severity: error}, CSIPSTR14]
  - name: the group lists the files of another folder
    rules: [CSIP64]
    patch: [*kept, {set: '//fileGrp[@ID="docs"]/@USE', to: Submission}]
    expect: [{rule: CSIP64, severity: error, count: 1}]
  - name: the kept METS leaves a file out
    patch: [*kept, {add: submission/data/stray.txt, text: text}]
    expect: [{rule: CSIP58, count: 1}, CSIPSTR14]
  - name: a file of the kept package has changed
    reseal: false
    patch: [*kept, {edit: submission/metadata/descriptive/dc.xml, find: title, with: TITLE}]
    expect: [{rule: KEPT_PACKAGE_FILES, severity: warning, message: MD5}, CSIPSTR14]
  - name: a file of the kept package is lost
    patch: [*kept, {delete: submission/data/timetable.csv}]
    expect: [{rule: KEPT_PACKAGE_FILES, severity: warning, file: submission/METS.xml}, CSIPSTR14]
  - name: the kept METS is ill-formed
    rules: [CSIP58]
    patch: [*kept, {edit: submission/METS.xml, find: "</mets>", with: ""}]
    expect: [{rule: CSIP58, severity: warning, message: cannot be read}, {rule: KEPT_PACKAGE_FILES, outcome: not-checked}]
