profile: csip-2.2.0
with: strict
package: ../../csip-2.0.4/tests/ferry
rules: [CSIP10, CSIP60, CSIP62, CSIP88, CSIP90, CSIP113]
cases:
  - name: the package conforms
    expect: []
  - name: a representation METS has no agent
    patch: [{remove: //agent, in: representations/rep1/METS.xml}]
    expect: [{rule: CSIP10, severity: error}]
  - name: there are no Documentation and Schemas groups, and no such files
    patch: [{remove: '//fileGrp[@ID = ("docs", "schemas")]'}, {delete: documentation}, {delete: schemas}]
    expect: [{rule: CSIP60, severity: error}, {rule: CSIP113, severity: error}]
  - name: a representation's group has no content information type
    profile: csip-2.0.4
    patch: [{remove: '//fileGrp/@csip:CONTENTINFORMATIONTYPE'}]
    expect: [{rule: CSIP62, severity: error}]
  - name: a METS without metadata has no Metadata division
    patch: [{remove: '//dmdSec | //amdSec | //div[@LABEL="Metadata"]'}]
    expect: [{rule: CSIP88, severity: error}, {rule: CSIP90, severity: error}]
  - name: the profile URL is the one that commons-ip writes
    profile: sip-2.1.0
    patch: [{set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP-v2-1-0.xml}]
    expect: [{rule: SIP2, severity: error, count: 1}]
