profile: ../city-archive.rules
package: ../../harbour
rules: [CITY_*]
cases:
  - name: with its agreement in XML, the example package passes all five layers
    rules: [METS_*, CSIP*, SIP*, SIARD_*, TRANSFER_*, CITY_*]
    patch:
      - {delete: documentation/submission_agreement.txt}
      - {add: documentation/submission_agreement.xml, from: ../submission_agreement.xml}
      - {edit: METS.xml, find: submission_agreement.txt, with: submission_agreement.xml}

  - name: a fault in the SIARD file is an error
    rules: [SIARD_17]
    patch:
      - {remove: //dataOwner, in: &metadata representations/rep1/data/harbour.siard!/header/metadata.xml}
    expect:
      - {rule: SIARD_17, severity: error}

  - name: a folder of the producer's own
    patch:
      - {add: logs/export.log, text: x}
    expect:
      - {rule: CSIPSTR14, severity: error}

  - name: a representation's checksum of another type
    patch:
      - {set: "//file[@ID='rep1-data-0']/@CHECKSUMTYPE", to: MD5, in: representations/rep1/METS.xml}
    expect:
      - {rule: CITY_1, file: representations/rep1/METS.xml, count: 1}

  - name: a space in a folder's name
    patch:
      - {add: documentation/user guides/start.txt, text: x}
    expect:
      - {rule: CITY_2, file: documentation/user guides}

  - name: a representation with a name of its own
    patch:
      - {move: representations/rep1, to: representations/siard}
    expect:
      - {rule: CITY_2, message: "`siard`"}

  - name: the only description is superseded
    patch:
      - {set: //dmdSec/@STATUS, to: SUPERSEDED}
    expect: [CITY_3]

  - name: the description has no creator and a blank title
    patch:
      - {remove: //dc:creator, in: metadata/descriptive/dc.xml}
      - {set: //dc:title, to: " ", in: metadata/descriptive/dc.xml}
    expect:
      - {rule: CITY_3, file: metadata/descriptive/dc.xml, count: 2}

  - name: the package has no PREMIS
    patch:
      - {remove: //amdSec}
    expect:
      - {rule: CITY_4, file: METS.xml, count: 1}

  - name: the representation's PREMIS is version 2
    patch:
      - edit: representations/rep1/metadata/preservation/premis.xml
        find: http://www.loc.gov/premis/v3
        with: info:lc/xmlns/premis-v2
    expect:
      - {rule: CITY_4, file: representations/rep1/METS.xml}

  - name: a representation has no METS
    patch:
      - {add: representations/rep2/data/port.gml, text: x}
    expect:
      - {rule: CITY_4, file: representations/rep2}

  - name: a table has no primary key
    patch:
      - {remove: "//table[name='ARRIVAL']/primaryKey", in: *metadata}
    expect:
      - {rule: CITY_5, count: 1, message: "`ARRIVAL`"}
