profile: csip-2.0.4
package: ferry
rules: [CSIP*, REF_*]
cases:
  - name: there is no header
    patch: [{remove: /mets/metsHdr}]
    expect: [{rule: CSIP117, severity: error}]
  - name: the header has no CREATEDATE
    patch: [{remove: /mets/metsHdr/@CREATEDATE}]
    expect: [{rule: CSIP7, severity: error}]
  - name: the header has a wrong CREATEDATE
    patch: [{set: /mets/metsHdr/@CREATEDATE, to: "2024-05-17"}]
    expect: [{rule: CSIP7, severity: error, message: "`2024-05-17`"}]
  - name: the header has no LASTMODDATE
    patch: [{remove: /mets/metsHdr/@LASTMODDATE}]
    expect: [{rule: CSIP8, severity: warning}]
  - name: the header has a wrong LASTMODDATE
    patch: [{set: /mets/metsHdr/@LASTMODDATE, to: today}]
    expect: [{rule: CSIP8, severity: warning, message: "`today`"}]
  - name: the last change is in the future
    patch: [{set: /mets/metsHdr/@LASTMODDATE, to: "2999-01-01T00:00:00"}]
    expect: [{rule: CSIP8, severity: warning, message: future}]
  - name: the header has no csip:OAISPACKAGETYPE
    patch: [{remove: "/mets/metsHdr/@csip:OAISPACKAGETYPE"}]
    expect: [{rule: CSIP9, severity: error}]
  - name: the header has a wrong csip:OAISPACKAGETYPE
    patch: [{set: "/mets/metsHdr/@csip:OAISPACKAGETYPE", to: sip}]
    expect: [{rule: CSIP9, severity: error, message: "`sip`"}]
  - name: there is no agent
    patch: [{remove: //agent}]
    expect: [{rule: CSIP10, severity: error}]
  - name: the software agent has no ROLE
    patch: [{remove: "//agent[2]/@ROLE"}]
    expect: [{rule: CSIP11, severity: error}]
  - name: the software agent has a wrong ROLE
    patch: [{set: "//agent[2]/@ROLE", to: EDITOR}]
    expect: [{rule: CSIP11, severity: error, message: "`EDITOR`"}]
  - name: the software agent has no TYPE
    patch: [{remove: "//agent[2]/@TYPE"}]
    expect: [{rule: CSIP12, severity: error}]
  - name: the software agent has a wrong TYPE
    patch: [{set: "//agent[2]/@TYPE", to: INDIVIDUAL}]
    expect: [{rule: CSIP12, severity: error, message: "`INDIVIDUAL`"}]
  - name: the software agent has no OTHERTYPE
    patch: [{remove: "//agent[2]/@OTHERTYPE"}]
    expect: [{rule: CSIP13, severity: error}]
  - name: the software agent has a wrong OTHERTYPE
    patch: [{set: "//agent[2]/@OTHERTYPE", to: HARDWARE}]
    expect: [{rule: CSIP13, severity: error, message: "`HARDWARE`"}]
  - name: the attributes are spread over several agents
    patch:
      - {set: "//agent[2]/@ROLE", to: ARCHIVIST}
      - {set: "//agent[1]/@OTHERTYPE", to: SOFTWARE}
    expect: [{rule: CSIP11, severity: error}]
  - name: other software may be named too
    patch:
      - {before: "//agent[1]", xml: '<agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Zip</name></agent>'}
    expect: []
  - name: the software agent has no name
    patch: [{remove: "//agent[2]/name"}]
    expect: [{rule: CSIP14, severity: error}]
  - name: the software agent's name is blank
    patch: [{set: "//agent[2]/name", to: " "}]
    expect: [{rule: CSIP14, severity: error, message: empty}]
  - name: the software agent has no note
    patch: [{remove: "//agent[2]/note"}]
    expect: [{rule: CSIP15, severity: error}]
  - name: the software agent has two notes
    patch: [{append: "//agent[2]", xml: "<note>beta</note>"}]
    expect: [{rule: CSIP15, severity: error}]
  - name: the software agent's note is empty
    patch: [{set: "//agent[2]/note", to: ""}]
    expect: [{rule: CSIP15, severity: error, message: empty}]
  - name: the note has no type
    patch: [{remove: "//agent[2]/note/@csip:NOTETYPE"}]
    expect: [{rule: CSIP16, severity: error, message: "has no"}]
  - name: the note has another type
    patch: [{set: "//agent[2]/note/@csip:NOTETYPE", to: IDENTIFICATIONCODE}]
    expect: [{rule: CSIP16, severity: error, message: "`IDENTIFICATIONCODE`"}]
  - name: the namespace of CSIP is in lower case
    patch: [{edit: METS.xml, find: "DILCIS.eu", with: "dilcis.eu"}]
    expect:
      - {rule: CSIP4, severity: warning, message: "is in the namespace `https://dilcis.eu/"}
      - {rule: CSIP9, severity: error, message: "is in the namespace `https://dilcis.eu/"}
      - {rule: CSIP16, severity: error, message: "is in the namespace `https://dilcis.eu/"}
      - {rule: CSIP62, severity: warning, message: "is in the namespace `https://dilcis.eu/"}
  - name: a representation METS has no agent
    patch: [{remove: //agent, in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP10, severity: warning}]
