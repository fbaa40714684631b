# Run by requirements.sh, beside the profiles that it has imported.
package: harbour
cases:
  - name: CSIP passes the example but for three paths that its text narrows down
    profile: E-ARK-CSIP-v2-2-0.rules
    rules: CSIP*
    expect: [CSIP11, CSIP16, CSIP109]
  - name: CSIP finds a missing attribute, a second element and a wrong value
    profile: E-ARK-CSIP-v2-0-4.rules
    rules: [CSIP1, CSIP76, CSIP77]
    patch:
      - remove: /mets/@OBJID
      - {set: "(//FLocat)[1]/@LOCTYPE", to: URN}
      - {after: "(//FLocat)[2]", xml: "<FLocat/>"}
    expect: [{rule: CSIP1, count: 1}, {rule: CSIP76, count: 1}, {rule: CSIP77, count: 1}]
  - name: SIP passes the example but for the value of PROFILE, which CITS SIARD changes
    profile: E-ARK-SIP-v2-2-0.rules
    rules: SIP*
    expect: SIP2
  - name: SIP finds an agent without a role
    profile: E-ARK-SIP-v2-1-0.rules
    rules: SIP10
    patch: [{remove: "//agent[2]/@ROLE"}]
    expect: SIP10
  - name: DIP finds that the example is no DIP
    profile: E-ARK-DIP-v2-2-0.rules
    rules: DIP*
    expect: [DIP2, DIP3]
  - name: AIP runs the tests of its METS profile
    profile: E-ARK-AIP-v2-2-0.rules
    rules: [AIPM2, AIPM3, AIPM5]
    expect: [AIPM2, AIPM3]
  - name: CITS SIARD finds an attribute that must not be there
    profile: E-ARK-SIARD-ROOT.rules
    rules: [SIARD_2, SIARD_4]
    patch: [{set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD_2.2}]
    expect: {rule: SIARD_4, file: METS.xml, count: 1}
  - name: the two halves of CITS SIARD combine, and find a value that is not the stated one
    profile: [E-ARK-SIARD-ROOT.rules, E-ARK-SIARD-REPRESENTATION.rules]
    rules: [SIARD_2, SIARD_3, SIARD_4, SIARD_5, SIARD_9, SIARD_10, SIARD_11, SIARD_12]
    patch: [{set: /mets/@TYPE, to: Datasets}]
    expect: {rule: SIARD_2, file: METS.xml, count: 1}
