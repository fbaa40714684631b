# Sections 2, 3 and 5, on a small SIP of the time.
profile: sip-pilot-2016
package: ferry
rules: [PILOT_*]
cases:
  - name: a conforming SIP, by all rules
    rules: ["*"]
    expect:
      - {rule: PILOT_AGREEMENT_CONTENT, outcome: manual}
      - {rule: PILOT_SIARD_VALID, outcome: not-applicable}

  - name: no METS
    patch: [{delete: METS.xml}]
    expect:
      - {rule: PILOT_METS, severity: error}

  - name: the METS is named in lower case
    patch: [{move: METS.xml, to: mets.xml}]
    expect:
      - {rule: PILOT_METS, message: "`mets.xml`"}

  - name: folders with a capital
    rules: [PILOT_*FOLDERS]
    patch:
      - {move: metadata, to: Metadata}
      - {move: representations, to: Representations}

  - name: no folders
    rules: [PILOT_*FOLDERS]
    patch: [{delete: metadata}, {delete: representations}]
    expect:
      - {rule: PILOT_FOLDERS, severity: warning, count: 2}

  - name: other folders
    rules: [PILOT_*FOLDERS]
    patch:
      - {move: representations/rep1/data, to: representations/rep1/content}
      - {add: logs/}
    expect:
      - {rule: PILOT_FOLDERS, message: no folder `data`}
      - {rule: PILOT_OTHER_FOLDERS, severity: info, count: 2}

  - name: no identifier and no type
    patch: [{remove: /mets/@OBJID}, {remove: /mets/@TYPE}]
    expect:
      - {rule: PILOT_IDENTITY, severity: error}
      - {rule: PILOT_CONTENT_TYPE, severity: error}

  - name: a local identifier and a free type
    patch: [{set: /mets/@OBJID, to: ferry}, {set: /mets/@TYPE, to: Timetables}]
    expect:
      - {rule: PILOT_IDENTITY, severity: warning}
      - {rule: PILOT_CONTENT_TYPE, severity: warning}

  - name: an AIP
    patch: [{set: /mets/@TYPE, to: "AIP:SFSB"}]
    expect:
      - {rule: PILOT_CONTENT_TYPE, severity: error}

  - name: a header with the software alone
    patch: [{remove: "//agent[@TYPE='ORGANIZATION'] | //altRecordID"}]
    expect:
      - {rule: PILOT_ARCHIVAL_CREATOR, severity: error}
      - {rule: PILOT_SUBMITTER, severity: error}
      - {rule: PILOT_PRESERVER, severity: error}
      - {rule: PILOT_AGREEMENT, severity: warning}

  - name: a party may be named in a representation METS, instead or as well
    patch:
      - {remove: "//agent[@ROLE='ARCHIVIST']"}
      - before: //fileSec
        in: representations/rep1/METS.xml
        xml: >
          <metsHdr>
          <agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name>Example Ferry Office</name></agent>
          <agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name>Example City Archive</name></agent>
          </metsHdr>

  - name: two of each party
    patch:
      - before: //altRecordID
        xml: >
          <agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name>Example Pilot Station</name></agent>
          <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Example Pilot Station</name></agent>
          <agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name>Example State Archive</name></agent>
    expect:
      - {rule: PILOT_ARCHIVAL_CREATOR, severity: error}
      - {rule: PILOT_SUBMITTER, severity: warning}
      - {rule: PILOT_PRESERVER, severity: error}

  - name: the EAD file is something else
    patch: [{add: metadata/descriptive/ead.xml, text: <eac-cpf/>}]
    expect:
      - {rule: PILOT_METADATA_TYPE, severity: error, file: metadata/descriptive/ead.xml}

  - name: the EAD file is cut off
    patch: [{add: metadata/descriptive/ead.xml, text: <ead>}]
    expect:
      - {rule: PILOT_METADATA_TYPE, severity: error, message: cannot be read}

  - name: PREMIS is declared as OTHER, as in the example
    patch: [{set: //digiprovMD/mdRef/@MDTYPE, to: OTHER}]
    expect:
      - {rule: PILOT_METADATA_TYPE, severity: warning}

  - name: other metadata need not be XML
    patch:
      - {set: //dmdSec/mdRef/@MDTYPE, to: OTHER}
      - {add: metadata/descriptive/ead.xml, text: Timetables of the Holm ferry}

  - name: a file that no METS lists
    patch: [{add: representations/rep1/data/fares.csv, text: x}]
    expect:
      - {rule: PILOT_FILES_LISTED, severity: warning, file: representations/rep1/data/fares.csv}

  - name: the files of a METS that cannot be read are not judged
    rules: [PILOT_FILES_LISTED]
    patch: [{add: representations/rep1/METS.xml, text: <mets>}]
    expect: [METS_WELL_FORMED]

  - name: a file is listed twice
    patch:
      - after: //FLocat
        xml: '<FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file:///representations/rep1/METS.xml"/>'
    expect:
      - {rule: PILOT_FILES_LISTED, message: more than once}
      - {rule: PILOT_FILE_LOCATION, severity: error}

  - name: a location of another kind
    patch:
      - {set: //dmdSec/mdRef/@LOCTYPE, to: OTHER}
      - {remove: //dmdSec/mdRef/@xlink:type}
      - {set: //dmdSec/mdRef/@xlink:href, to: metadata/descriptive/ead.xml}
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: error, count: 3}

  - name: no href
    patch: [{remove: //FLocat/@xlink:href}]
    expect:
      - {rule: PILOT_FILE_LOCATION, count: 1}

  - name: an href in the wrong case
    patch: [{move: metadata/descriptive/ead.xml, to: metadata/descriptive/EAD.xml}]
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: error, message: differs in case}

  - name: an href with an encoded slash
    patch: [{set: //dmdSec/mdRef/@xlink:href, to: 'file:metadata%2Fdescriptive%2Fead.xml'}]
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: warning, message: "`%2F` between folders"}

  - name: an href with backslashes
    patch: [{set: //dmdSec/mdRef/@xlink:href, to: 'file:metadata\descriptive\ead.xml'}]
    expect:
      - {rule: PILOT_FILE_LOCATION, severity: warning}

  - name: a file entry with nothing but its ID
    patch: [{remove: "//file/@*[name() != 'ID']"}]
    expect: [PILOT_FILE_DATE, PILOT_FILE_TYPE, PILOT_FILE_SIZE, PILOT_FILE_CHECKSUM]

  - name: a media type without a subtype, and a checksum without an algorithm
    patch: [{set: //file/@MIMETYPE, to: XML}, {remove: //file/@CHECKSUMTYPE}]
    expect: [PILOT_FILE_TYPE, PILOT_FILE_CHECKSUM]

  - name: an algorithm that cannot be computed
    patch: [{set: //file/@CHECKSUMTYPE, to: TIGER}]
    expect:
      - {rule: PILOT_FILE_CHECKSUM, severity: warning}

  - name: data and metadata have changed
    reseal: false
    patch:
      - {add: representations/rep1/data/timetable.csv, text: x}
      - {add: metadata/descriptive/ead.xml, text: <ead/>}
    expect:
      - {rule: PILOT_FILE_SIZE, severity: error, count: 2}
      - {rule: PILOT_FILE_CHECKSUM, severity: error, count: 2}

  - name: the map points to a representation that is not there
    patch: [{set: //mptr/@xlink:href, to: "file://representations/rep2/METS.xml"}]
    expect:
      - {rule: PILOT_REPRESENTATION_POINTER, severity: error}
      - {rule: PILOT_REPRESENTATION_POINTER, severity: warning}

  - name: a METS file among the data is content
    rules: [PILOT_FILE_*, PILOT_IDENTITY]
    patch:
      - add: representations/rep1/data/mets.xml
        text: <mets xmlns="http://www.loc.gov/METS/"><fileSec><fileGrp><file/></fileGrp></fileSec></mets>
