profile: aip-2.1.0
package: ../../csip-2.0.4/tests/ferry
files:
  metadata/preservation/premis.xml: {from: premis.xml}
rules: [AIP7, AIP8, "AIP1?"]
cases:
  - name: a history in full
    patch:
      - &parent
        after: /mets/structMap
        xml: '<structMap LABEL="parent AIP"><div><mptr LOCTYPE="URN" xlink:href="urn:uuid:1234"/></div></structMap>'
    expect:
      - {rule: AIP13, outcome: passed}
      - {rule: AIP16, outcome: passed}
      - {rule: AIP18, outcome: passed}

  - name: an empty format
    patch: [{remove: //formatRegistry, in: &premis metadata/preservation/premis.xml}]
    expect: [{rule: AIP7, severity: info}]

  - name: a key that is no PUID
    patch: [{set: //formatRegistryKey, to: csv, in: *premis}]
    expect: [{rule: AIP8, message: "`csv`"}]

  - name: an empty storage
    patch: [{remove: //storageMedium, in: *premis}]
    expect: [AIP11]

  - name: objects without relationships
    patch: [{remove: //relationship | //event, in: *premis}]
    expect: [{rule: AIP12, count: 1}]

  - name: a relationship with nothing
    patch: [{remove: "//object[2]//relatedObjectIdentifier", in: *premis}]
    expect: [{rule: AIP12, message: no related object}]

  - name: PREMIS names another parent
    patch: [*parent, {set: "//object[2]//relatedObjectIdentifierValue", to: ID9999, in: *premis}]
    expect: [{rule: AIP13, severity: error, file: METS.xml}]

  - name: an event without an identifier
    patch: [{remove: //eventIdentifier, in: *premis}]
    expect: [AIP15, AIP17]

  - name: an event without an agent
    patch: [{remove: //linkingAgentIdentifier, in: *premis}]
    expect: [{rule: AIP16, severity: error, file: *premis, message: "`migration`"}]

  - name: a derivation without its event
    patch: [{remove: //relatedEventIdentifier, in: *premis}]
    expect: [{rule: AIP17, count: 2}]

  - name: an agent that is not described
    patch: [{remove: //agent, in: *premis}]
    expect: [{rule: AIP18, message: "`converter`"}]

  - name: the agent stands alone in a representation's file, in PREMIS 2
    patch:
      - {remove: //agent, in: *premis}
      - add: representations/rep1/metadata/preservation/premis.xml
        text: <p:agent xmlns:p="info:lc/xmlns/premis-v2"><p:agentIdentifier>
          <p:agentIdentifierValue>converter</p:agentIdentifierValue></p:agentIdentifier></p:agent>
    expect: [{rule: AIP18, outcome: passed}]

  - name: a wrapped event without an agent
    patch:
      - append: /mets/amdSec
        xml: <digiprovMD ID="e"><mdWrap MDTYPE="PREMIS:EVENT"><xmlData><event xmlns="http://www.loc.gov/premis/v3"/>
          </xmlData></mdWrap></digiprovMD>
    expect: [AIP15, {rule: AIP16, file: METS.xml}]

  - name: superseded PREMIS is history
    patch: [{remove: //agent, in: *premis}, {set: //digiprovMD/@STATUS, to: SUPERSEDED}]
    expect: [{rule: AIP18, outcome: not-applicable}]

  - name: PREMIS that is cut off passes nothing
    patch: [{add: representations/rep1/metadata/preservation/premis.xml, text: <premis>}]
    rules: [AIP16, AIP18]
    expect:
      - {rule: AIP16, message: cannot be read}
      - {rule: AIP18, outcome: not-checked}
