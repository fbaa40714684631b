profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: no package METS
    patch:
      - {delete: METS.xml}
    expect:
      - {rule: SIARD_1, message: "no `METS.xml` in its root"}

  - name: no representation METS
    patch:
      - {delete: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_1, count: 1, message: "no representation has"}

  - name: no representation
    patch:
      - {delete: representations}
    expect:
      - {rule: SIARD_1}
      - {rule: SIARD_6, message: "lists no representation METS"}

  - name: a second database has no METS
    patch:
      - {add: representations/old/data/old.dmp, text: x}
      - append: /mets/fileSec
        xml: '<fileGrp ID="old" USE="Representations/old" csip:CONTENTINFORMATIONTYPE="SIARD1"/>'
    expect:
      - {rule: SIARD_1, message: "`old` has no"}

  - name: the representation METS is named in lower case
    patch:
      - {move: representations/rep1/METS.xml, to: representations/rep1/mets.xml}
    expect:
      - {rule: SIARD_1, message: "named `mets.xml`"}

  - name: nothing declares a database
    patch:
      - {remove: "//fileGrp[@ID='ip-rep1']/@csip:CONTENTINFORMATIONTYPE"}
      - {remove: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE"}
      - {remove: /mets/@csip:CONTENTINFORMATIONTYPE, in: representations/rep1/METS.xml}
      - {remove: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, in: representations/rep1/METS.xml}
      - {remove: /mets/@PROFILE, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_6, message: "no file group declares"}

  - name: the group has a draft value
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:CONTENTINFORMATIONTYPE", to: CITS_SIARD}
    expect:
      - {rule: SIARD_6, count: 1, message: "`CITS_SIARD`"}

  - name: the group has another use
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@USE", to: Documentation}
    expect:
      - {rule: SIARD_6, message: "`Documentation`"}

  - name: the group is missing
    patch:
      - {remove: "//fileGrp[@ID='ip-rep1']"}
    expect:
      - {rule: SIARD_6, message: "no file group lists"}

  - name: the group lists another file
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']//@xlink:href", to: representations/rep1/data/harbour.siard}
    expect:
      - {rule: SIARD_6, message: "no file group lists"}

  - name: the group declares no format
    patch:
      - {remove: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE"}
    expect:
      - {rule: SIARD_7, message: missing}
      - {rule: SIARD_14, message: missing}

  - name: the division is missing
    patch:
      - {remove: "//div[mptr]"}
    expect:
      - {rule: SIARD_8, severity: error, message: "0 divisions"}

  - name: the division points elsewhere
    patch:
      - {set: //mptr/@xlink:href, to: representations/rep2/METS.xml}
    expect:
      - {rule: SIARD_8, message: "0 divisions"}

  - name: the division names another group
    patch:
      - {set: //mptr/@xlink:title, to: ip-schemas}
    expect:
      - {rule: SIARD_8, message: "`ip-schemas`"}

  - name: the division has another label
    patch:
      - {set: "//div[mptr]/@LABEL", to: Database}
    expect:
      - {rule: SIARD_8, message: "`Database`"}

  - name: the outer of two groups declares the database
    patch:
      - {edit: METS.xml, find: 'USE="Representations/rep1"', with: 'USE="Representations"'}
      - {edit: METS.xml, find: '<file ID="ip-rep1-0"', with: '<fileGrp ID="inner" USE="Representations/rep1"><file ID="ip-rep1-0"'}
      - {edit: METS.xml, find: "</fileSec>", with: "</fileGrp></fileSec>"}
    expect:
      - {rule: SIARD_6, outcome: passed}
      - {rule: SIARD_8, outcome: passed}
      - {rule: SIARD_14, outcome: passed}

  - name: a group declares a database in a representation without a METS
    patch:
      - {copy: representations/rep1/data, to: representations/rep2/data}
      - append: /mets/fileSec
        xml: '<fileGrp USE="Representations/rep2/data" csip:CONTENTINFORMATIONTYPE="citssiard_v1_0"
          csip:OTHERCONTENTINFORMATIONTYPE="SIARD_1.0"/>'
    expect:
      - {rule: SIARD_1, message: "`rep2`"}
