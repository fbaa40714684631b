profile: ../database-transfer.rules
package: ../../harbour
files:
  documentation/submission_agreement.xml: {from: ../submission_agreement.xml}
rules: ["SIARD_2[3-8]", TRANSFER_*]
cases:
  - name: the package is what was agreed
    expect:
      - {rule: SIARD_24, outcome: passed}
      - {rule: SIARD_25, outcome: passed}
      - {rule: SIARD_26, outcome: passed}
      - {rule: SIARD_27, outcome: passed}
      - {rule: SIARD_28, outcome: passed}
      - {rule: TRANSFER_3, outcome: manual}

  - name: an agreement in prose is one finding
    patch:
      - {delete: &agreement documentation/submission_agreement.xml}
    expect:
      - {rule: SIARD_23, severity: error, count: 1}
      - {rule: SIARD_26, outcome: not-applicable}

  - name: the agreement is cut off
    patch:
      - {add: *agreement, text: <submissionAgreement>}
    expect:
      - {rule: SIARD_23, severity: error, file: *agreement}

  - name: an agreement in another XML
    patch:
      - {add: *agreement, text: '<submissionAgreement xmlns="https://example.org/other"/>'}
    expect:
      - {rule: SIARD_23, count: 1, message: https://example.org/other}

  - name: the agreement has no ID
    patch:
      - {remove: /*/@id, in: *agreement}
    expect: [SIARD_23]

  - name: the agreement has no data model
    patch:
      - {remove: //dataModel, in: *agreement}
    expect: [SIARD_23]

  - name: the data model is silent on everything
    patch:
      - {remove: //dataModel/*, in: *agreement}
    expect: [SIARD_24, SIARD_25, SIARD_26, SIARD_27, SIARD_28]

  - name: the number of representations is no number
    patch:
      - {set: //representations/@count, to: one, in: *agreement}
    expect:
      - {rule: SIARD_24, message: "`one`"}

  - name: a representation is missing
    patch:
      - {set: //representations/@count, to: 2, in: *agreement}
    expect:
      - {rule: SIARD_24, severity: error, message: "asks for 2, and the package has 1"}

  - name: a representation that is no database does not count
    patch:
      - {add: representations/rep2/data/port.gml, text: x}

  - name: an unknown scope
    patch:
      - {set: //export/@scope, to: most, in: *agreement}
    expect: [SIARD_25]

  - name: a full export
    patch:
      - &full {set: //export/@scope, to: full, in: *agreement}
      - &nothing-omitted {remove: //omitted, in: *agreement}

  - name: a full export that omits a table
    patch: [*full]
    expect:
      - {rule: SIARD_25, message: "is `full`"}

  - name: a subset that omits nothing
    patch: [*nothing-omitted]
    expect:
      - {rule: SIARD_25, message: "is a `subset`"}

  - name: an omission without a reason
    patch:
      - {set: //omitted, to: "", in: *agreement}
    expect:
      - {rule: SIARD_25, message: no reason}

  - name: the omitted table was exported in place of an agreed one
    patch:
      - set: "//table[name='ARRIVAL']/name"
        to: TARIFF
        in: &metadata representations/rep1/data/harbour.siard!/header/metadata.xml
    expect:
      - {rule: SIARD_25, file: *metadata, message: "`PORT.TARIFF` is in the export, but the agreement omits it"}
      - {rule: SIARD_26, message: "`PORT.ARRIVAL` is not in `harbour.siard`"}

  - name: a table that nobody agreed on
    patch:
      - &unlisted {remove: "//table[@name='ARRIVAL']", in: *agreement}
    expect:
      - {rule: SIARD_25, message: not in the agreement}

  - name: a table that was added for archiving
    patch:
      - *unlisted
      - {set: "//table[name='ARRIVAL']/name", to: Arch_CODES, in: *metadata}

  - name: a table of the same name in another schema does not count
    patch:
      - {append: //tables, xml: '<table schema="OLD" name="VESSEL"/>', in: *agreement}
    expect:
      - {rule: SIARD_26, message: "`OLD.VESSEL`"}

  - name: rows are missing
    patch:
      - {set: "//table[@name='VESSEL']/@rows", to: 4, in: *agreement}
    expect:
      - {rule: SIARD_26, file: *metadata, message: has 3 rows}

  - name: an agreed view is missing
    patch:
      - &agreed-view
        append: //views
        xml: '<view schema="PORT" name="FEES">SELECT FEE FROM ARRIVAL</view>'
        in: *agreement
    expect:
      - {rule: SIARD_27, severity: error, message: "`PORT.FEES`"}

  - name: the view is there, on two lines
    patch:
      - *agreed-view
      - &view
        after: //tables
        xml: "<views><view><name>FEES</name><query>SELECT FEE\n  FROM ARRIVAL</query></view></views>"
        in: *metadata

  - name: the view has another query
    patch: [*agreed-view, *view, {set: //query, to: SELECT 1, in: *metadata}]
    expect:
      - {rule: SIARD_27, severity: warning}

  - name: the view has lost its query
    patch: [*agreed-view, *view, {remove: //query, in: *metadata}]
    expect:
      - {rule: SIARD_27, severity: error, message: no query}

  - name: the tables and views of a dump are left to a person
    patch:
      - *agreed-view
      - {move: representations/rep1/data/harbour.siard, to: representations/rep1/data/harbour.dmp}
    expect:
      - {rule: SIARD_26, outcome: manual}
      - {rule: SIARD_27, outcome: manual}

  - name: one document is missing and one is empty
    patch:
      - {delete: documentation/database_diagrams/Original_harbour.png}
      - {add: representations/rep1/documentation/validation_report.txt, text: ""}
    expect:
      - {rule: SIARD_28, message: Original_harbour.png}
      - {rule: SIARD_28, message: is empty}

  - name: the header names another agreement
    patch:
      - {set: //altRecordID, to: SA-2019-3}
    expect:
      - {rule: TRANSFER_1, message: "`SA-2019-3`"}

  - name: another organisation submits
    patch:
      - {set: "//agent[@TYPE='ORGANIZATION']/name", to: Example Ferry Office}
    expect:
      - {rule: TRANSFER_2, file: METS.xml}

  - name: the agreement has no producer
    patch:
      - {remove: //producer, in: *agreement}
    expect:
      - {rule: TRANSFER_2, file: *agreement}

  - name: the agreement is the archive's copy
    rules: [TRANSFER_3]
    params: {agreement-checksum: 57f0b06504e361c3b76666bedddee3b73c019ebc53fa292644a08ec7760fdf37}
    patch:
      - {add: *agreement, text: <submissionAgreement/>}
    expect:
      - {rule: TRANSFER_3, outcome: passed}

  - name: the agreement is not the archive's copy
    params: {agreement-checksum: 57f0b06504e361c3b76666bedddee3b73c019ebc53fa292644a08ec7760fdf37}
    expect: [TRANSFER_3]
