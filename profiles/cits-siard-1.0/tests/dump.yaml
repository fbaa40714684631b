profile: harbour.rules
package: ../../../examples/harbour
rules: [SIARD_*]
cases:
  - name: a dump with preservation metadata
    patch:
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
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: Database_dump}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: Database_dump, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: Database_dump
        in: representations/rep1/METS.xml
    expect:
      - {rule: SIARD_20, message: "holds no dump"}

  - name: an empty file is no dump
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: Database_dump}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: Database_dump, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: Database_dump
        in: representations/rep1/METS.xml
      - {add: representations/rep1/data/harbour.dmp, text: ""}
    expect:
      - {rule: SIARD_20, message: "holds no dump"}

  - name: the marked file is not the dump
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: Database_dump}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: Database_dump, in: representations/rep1/METS.xml}
      - set: "//file[@ID='rep1-data-0']/@csip:OTHERCONTENTINFORMATIONTYPE"
        to: Database_dump
        in: representations/rep1/METS.xml
      - {add: representations/rep1/data/harbour.dmp, text: x}
    expect:
      - {rule: SIARD_20, message: "is marked"}

  - name: a dump without preservation metadata
    patch:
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
      - {remove: /mets/amdSec, in: representations/rep1/METS.xml}
    expect:
      - {rule: SIARD_21, severity: warning}

  - name: the preservation metadata is missing
    patch:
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
      - {delete: representations/rep1/metadata/preservation}
    expect:
      - {rule: SIARD_21}
