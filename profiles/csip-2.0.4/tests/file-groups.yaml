profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: no METS lists a file
    patch: [{add: representations/rep1/data/stray.txt, text: text}]
    expect: [{rule: CSIP58, severity: warning, file: representations/rep1/data/stray.txt}]
  - name: what file managers leave behind is not content
    patch:
      - {add: ".DS_Store", text: text}
      - {add: metadata/preservation/Thumbs.db, text: text}
      - {add: representations/.DS_Store, text: text}
      - {add: "__MACOSX/._METS.xml", text: text}
    expect: []
  - name: files beside an ill-formed METS are not called unlisted
    rules: [CSIP58]
    patch: [{edit: representations/rep1/METS.xml, find: "</mets>", with: ""}]
    expect: [{rule: CSIP58, outcome: not-checked}]
  - name: there is no file section, although there are files
    patch:
      - {remove: //fileSec}
      - {remove: //fptr}
      - {remove: //mptr}
    expect:
      - {rule: CSIP58, severity: warning}
      - {rule: CSIP60, severity: error}
      - {rule: CSIP113, severity: error}
      - {rule: CSIP114, severity: error}
      - {rule: CSIP109, severity: error}
  - name: a package of metadata alone needs no file groups
    patch:
      - {remove: //fileSec}
      - {remove: "//div[fptr or mptr]"}
      - {delete: documentation}
      - {delete: schemas}
      - {delete: representations}
    expect:
      - {rule: CSIP58, severity: warning}
      - {rule: CSIPSTR9, severity: warning}
      - {rule: CSIPSTR15, severity: warning}
      - {rule: CSIPSTR16, severity: warning}
  - name: the file section has no ID
    patch: [{remove: //fileSec/@ID}]
    expect: [{rule: CSIP59, severity: error}]
  - name: the file section repeats an ID
    patch:
      - {set: /mets/metsHdr/@ID, to: twice}
      - {set: //fileSec/@ID, to: twice}
    expect: [{rule: CSIP59, severity: error, message: "already used"}]
  - name: there is no Documentation group
    patch:
      - {remove: '//fileGrp[@ID="docs"]'}
      - {remove: '//div[@ID="docs-div"]'}
    expect:
      - {rule: CSIP60, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: there is no Schemas group
    patch:
      - {remove: '//fileGrp[@ID="schemas"]'}
      - {remove: '//div[@ID="schemas-div"]'}
    expect:
      - {rule: CSIP113, severity: error}
      - {rule: CSIP58, severity: warning}
  - name: a representation's documentation has no group
    patch: [{add: representations/rep1/documentation/notes.txt, text: text}]
    expect:
      - {rule: CSIP60, severity: error, file: representations/rep1/METS.xml}
      - {rule: CSIP58, severity: warning}
  - name: there is no Representations group
    patch:
      - {remove: '//fileGrp[@ID="content"]', in: representations/rep1/METS.xml}
      - {remove: '//div[@ID="content-div"]', in: representations/rep1/METS.xml}
    expect:
      - {rule: CSIP114, severity: error, file: representations/rep1/METS.xml}
      - {rule: CSIP58, severity: warning}
  - name: no group lists the representation METS
    rules: [CSIP114]
    patch: [{set: '//fileGrp[@ID="rep1"]//@xlink:href', to: documentation/about.txt}]
    expect: [{rule: CSIP114, severity: error, message: representations/rep1}]
  - name: USE may be Representations alone
    patch: [{set: '//fileGrp[@ID="rep1"]/@USE', to: Representations}]
    expect: []
  - name: USE and LABEL may differ from the folder in case
    patch:
      - {set: '//fileGrp[@ID="rep1"]/@USE', to: Representations/Rep1}
      - {set: '//div[@ID="rep1-div"]/@LABEL', to: Representations/Rep1}
    expect: []
  - name: a representation's folder has a capital, and accents that the file system keeps apart
    folder: "fa\u0308hre"
    patch:
      - {move: representations/rep1, to: "representations/Pru\u0308fung"}
      - {edit: METS.xml, find: rep1, with: Prüfung}
      - {edit: "representations/Pru\u0308fung/METS.xml", find: rep1, with: Prüfung}
      - {set: "/mets/@OBJID | //structMap/div/@LABEL", to: fähre}
    expect: []
  - name: two METS files use the same IDs
    patch:
      - {set: //fileSec/@ID, to: same}
      - {set: //fileSec/@ID, to: same, in: representations/rep1/METS.xml}
    expect: [{rule: CSIP59, outcome: passed}]
  - name: a group's USE is in the wrong case
    rules: [CSIP113]
    patch: [{set: '//fileGrp[@ID="schemas"]/@USE', to: schemas}]
    expect: [{rule: CSIP113, severity: error, message: "the nearest is `schemas`"}]
  - name: a representation METS may call its group data
    patch: [{set: '//fileGrp[@ID="content"]/@USE', to: data, in: representations/rep1/METS.xml}]
    expect: []
  - name: a representation METS may call its group and division Data
    patch:
      - {set: '//fileGrp[@ID="content"]/@USE', to: Data, in: representations/rep1/METS.xml}
      - {set: '//div[@ID="content-div"]/@LABEL', to: Data, in: representations/rep1/METS.xml}
    expect: []
  - name: the files of a data group may be in nested groups
    patch:
      - {set: '//fileGrp[@ID="content"]/@USE', to: data, in: representations/rep1/METS.xml}
      - {edit: representations/rep1/METS.xml, find: "<file ", with: "<fileGrp><file "}
      - {edit: representations/rep1/METS.xml, find: "</file>", with: "</file></fileGrp>"}
    expect: [{rule: CSIP_NESTED_GROUPS, severity: warning}]
  - name: a data group may itself be nested
    patch:
      - {edit: representations/rep1/METS.xml, find: "<file ", with: '<fileGrp ID="data" USE="data"><file '}
      - {edit: representations/rep1/METS.xml, find: "</file>", with: "</file></fileGrp>"}
      - {set: //fptr/@FILEID, to: data, in: representations/rep1/METS.xml}
    expect: [CSIP_NESTED_GROUPS]
  - name: the package METS may not call a group data
    rules: [CSIP64]
    patch: [{set: '//fileGrp[@ID="rep1"]/@USE', to: data}]
    expect: [{rule: CSIP64, severity: error}]
  - name: a group's ADMID names other things too
    patch: [{set: '//fileGrp[@ID="docs"]/@ADMID', to: "premis dc"}]
    expect: [{rule: CSIP61, severity: info, message: "`dc`"}]
  - name: a Representations group has no content information type
    patch: [{remove: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE'}]
    expect: [{rule: CSIP62, severity: warning}]
  - name: a data group of mixed content has no content information type
    patch:
      - {set: '//fileGrp[@ID="content"]/@USE', to: data, in: representations/rep1/METS.xml}
      - {remove: '//fileGrp[@ID="content"]/@csip:CONTENTINFORMATIONTYPE', in: representations/rep1/METS.xml}
    expect: [{rule: CSIP62, severity: warning}]
  - name: a group's content information type is unknown
    patch: [{set: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE', to: GTFS}]
    expect: [{rule: CSIP62, severity: error, message: "`GTFS`"}]
  - name: a group's content information type is OTHER and not named
    patch: [{set: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE', to: OTHER}]
    expect: [{rule: CSIP63, severity: error}]
  - name: a group's content information type is OTHER and named
    patch:
      - {set: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE', to: OTHER}
      - {set: '//fileGrp[@ID="rep1"]/@csip:OTHERCONTENTINFORMATIONTYPE', to: GTFS}
    expect: []
  - name: a group's other content information type is in the vocabulary
    patch:
      - {set: '//fileGrp[@ID="rep1"]/@csip:CONTENTINFORMATIONTYPE', to: OTHER}
      - {set: '//fileGrp[@ID="rep1"]/@csip:OTHERCONTENTINFORMATIONTYPE', to: ERMS}
    expect: [{rule: CSIP63, severity: info, message: "belongs in"}]
  - name: a group's other content information type stands beside one from the vocabulary
    patch: [{set: '//fileGrp[@ID="rep1"]/@csip:OTHERCONTENTINFORMATIONTYPE', to: GTFS}]
    expect: [{rule: CSIP63, severity: info}]
  - name: a group has no USE
    rules: [CSIP64]
    patch: [{remove: '//fileGrp[@ID="docs"]/@USE'}]
    expect: [{rule: CSIP64, severity: error}]
  - name: a group's USE is not from the vocabulary
    rules: [CSIP64]
    patch: [{set: '//fileGrp[@ID="docs"]/@USE', to: Manuals}]
    expect: [{rule: CSIP64, severity: error, message: "starts with none"}]
  - name: a group's USE names no folder
    patch: [{set: '//fileGrp[@ID="rep1"]/@USE', to: Representations/rep2}]
    expect: [{rule: CSIP64, severity: error, message: "no such folder"}]
  - name: a group has no ID
    patch:
      - {remove: '//fileGrp[@ID="docs"]/@ID'}
      - {remove: '//div[@ID="docs-div"]/fptr'}
    expect: [{rule: CSIP65, severity: error}]
  - name: a group repeats an ID
    patch: [{set: /mets/metsHdr/@ID, to: docs}]
    expect: [{rule: CSIP65, severity: error, message: "already used"}]
  - name: the Documentation and Schemas groups are empty
    patch:
      - {remove: '//fileGrp[@ID="docs"]/file'}
      - {remove: '//fileGrp[@ID="schemas"]/file'}
      - {delete: documentation}
      - {delete: schemas}
    expect:
      - {rule: CSIP66, severity: warning, count: 2}
      - {rule: CSIPSTR15, severity: warning}
      - {rule: CSIPSTR16, severity: warning}
  - name: another group is empty
    patch: [{append: //fileSec, xml: '<fileGrp ID="more" USE="Metadata"/>'}]
    expect: [{rule: CSIP66, severity: error}]
