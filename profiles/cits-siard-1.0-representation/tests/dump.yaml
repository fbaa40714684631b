profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: a dump with preservation metadata
    patch:
      - &dump
        - &declared
          - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: Database_dump}
          - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: Database_dump, in: representations/rep1/METS.xml}
          - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
            to: Database_dump
            in: representations/rep1/METS.xml
        - {delete: representations/rep1/data/harbour.siard}
        - {delete: representations/rep1/data/harbour_lobs}
        - {remove: "//file[contains(FLocat/@xlink:href, '_lobs/')]", in: representations/rep1/METS.xml}
        - {add: representations/rep1/data/harbour.dmp, text: "CREATE TABLE vessel ();"}
        - {set: "//file[@ID='rep1-data-0']//@xlink:href", to: data/harbour.dmp, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_20, outcome: passed}
      - {rule: SIARD_21, outcome: passed}

  - name: a SIARD file is no dump
    patch:
      - *declared
    expect:
      - {rule: SIARD_20, message: "holds no dump"}

  - name: an empty file is no dump
    patch:
      - *declared
      - {add: representations/rep1/data/harbour.dmp, text: ""}
    expect:
      - {rule: SIARD_20, message: "holds no dump"}

  - name: the marked file is not the dump
    patch:
      - *declared
      - {add: representations/rep1/data/harbour.dmp, text: x}
    expect:
      - {rule: SIARD_20, message: "is marked"}

  - name: a dump without preservation metadata
    patch:
      - *dump
      - {remove: /mets/amdSec, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_21, severity: warning}

  - name: the preservation metadata is missing
    patch:
      - *dump
      - {delete: representations/rep1/metadata/preservation}
    expect:
      - {rule: SIARD_21}

  - name: an empty wrapper describes no dump
    patch:
      - *dump
      - {replace: //digiprovMD/mdRef, xml: '<mdWrap MDTYPE="PREMIS"/>', in: representations/rep1/METS.xml}
    expect:
      - SIARD_21

  - name: only a SIARD file has parts
    patch:
      - *dump
      - {move: representations/rep1/data/harbour.dmp, to: representations/rep1/data/register_part2}
      - {set: "//file[@ID='rep1-data-0']//@xlink:href", to: data/register_part2, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_13, outcome: passed}
