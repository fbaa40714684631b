profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: no content category
    patch:
      - {remove: /mets/@TYPE, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_9, message: missing}

  - name: no content information type
    patch:
      - {remove: /mets/@csip:CONTENTINFORMATIONTYPE, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_10, message: missing}

  - name: no format
    patch:
      - {remove: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_11, message: missing}

  - name: a format outside the vocabulary
    patch:
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARD2.2, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_11, message: "`SIARD2.2`"}

  - name: the root profile in a representation
    patch:
      - set: /mets/@PROFILE
        to: https://citssiard.dilcis.eu/profile/E-ARK-SIARD-ROOT.xml
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_12}

  - name: no data group
    patch:
      - {set: "//fileGrp[@USE='data']/@USE", to: Data, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_13, message: Data}

  - name: no file is marked
    patch:
      - {remove: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE", in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_13, message: "0 files"}

  - name: two files are marked
    patch:
      - set: "//file[@ID='rep1-data-1']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.2
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_13, message: "2 files"}

  - name: a LOB is marked
    patch:
      - {remove: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE", in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-1']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: SIARD_2.2
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_13, message: t0_c3_r1.bin}

  - name: the package METS declares another format
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: Database_dump}
    expect:
      - {rule: SIARD_14, file: METS.xml, message: "`Database_dump`"}
