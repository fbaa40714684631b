profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: what no machine can decide is left to a person
    expect:
      - {rule: SIARD_24, outcome: manual}
      - {rule: SIARD_25, outcome: manual}
      - {rule: SIARD_26, outcome: manual}
      - {rule: SIARD_27, outcome: manual}
      - {rule: SIARD_28, outcome: manual}
      - {rule: SIARD_29a, outcome: manual}
      - {rule: SIARD_31, outcome: manual}
      - {rule: SIARD_32, outcome: manual}
      - {rule: SIARD_33, outcome: manual}

  - name: the agreement is only referred to
    patch:
      - {delete: documentation/submission_agreement.txt}
    expect:
      - {rule: SIARD_23, severity: warning}

  - name: the agreement is among the metadata
    patch:
      - {move: documentation/submission_agreement.txt, to: metadata/submission_agreement/sa.txt}
    expect: []

  - name: an AIP needs no agreement
    patch:
      - {delete: documentation/submission_agreement.txt}
      - {set: //@csip:OAISPACKAGETYPE, to: AIP}
    expect:
      - {rule: SIARD_23, outcome: not-applicable}
      - {rule: SIARD_24, outcome: not-applicable}

  - name: a column has no description
    patch:
      - {remove: "(//column/description)[1]", in: representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect:
      - {rule: SIARD_29, count: 1, message: "column `ID` of table `VESSEL`"}

  - name: a data dictionary takes the place of descriptions
    patch:
      - {remove: //column/description, in: representations/rep1/data/harbour.siard!/header/metadata.xml}
      - {add: "documentation/Data dictionary.txt", text: x}
    expect: []

  - name: no diagrams
    patch:
      - {delete: documentation/database_diagrams}
    expect:
      - {rule: SIARD_30, count: 1}

  - name: the diagrams are in another folder
    patch:
      - {move: documentation/database_diagrams, to: documentation/pictures}
    expect:
      - {rule: SIARD_30a, count: 1, message: documentation/pictures}

  - name: the diagrams are in the representation
    patch:
      - {move: documentation/database_diagrams, to: representations/rep1/documentation/database_diagrams}
    expect: []

  - name: a diagram is an SVG file
    patch:
      - {add: documentation/database_diagrams/Archived_fees.svg, text: "<svg/>"}
    expect:
      - {rule: SIARD_30b, severity: info, message: "not named as"}

  - name: a diagram is only named as a PNG file
    patch:
      - {add: documentation/database_diagrams/Archived_fees.png, text: "<svg/>"}
    expect:
      - {rule: SIARD_30b, message: content}

  - name: no diagram of the original
    patch:
      - {move: documentation/database_diagrams/Original_harbour.png, to: documentation/database_diagrams/harbour.png}
    expect:
      - {rule: SIARD_30c}

  - name: no diagram of the archived database
    patch:
      - {delete: documentation/database_diagrams/Archived_harbour.png}
    expect:
      - {rule: SIARD_30d}

  - name: an original that is no diagram
    patch:
      - {add: documentation/Original_contract.pdf, text: x}
    expect: []
