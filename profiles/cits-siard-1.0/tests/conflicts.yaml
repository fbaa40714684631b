# Where CITS SIARD contradicts itself or the layers beneath it.
profile: harbour.rules
package: ../../../examples/harbour
rules: [PACKAGE_*, METS_*, CSIP*, SIP*, REF_*, SIARD_*]
cases:
  - name: the CITS profile URLs, a version beside citssiard_v1_0 and a data group all pass
    expect: []

  - name: the SIP profile's URL is wrong here
    patch:
      - {set: /mets/@PROFILE, to: https://earksip.dilcis.eu/profile/E-ARK-SIP.xml}
    expect:
      - {rule: SIARD_5, severity: error, count: 1}
      - {rule: SIP2, outcome: disabled}

  - name: a version beside another type still breaks CSIP5 and CSIP63
    patch:
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: SIARD2, in: representations/rep1/METS.xml}
      - {set: "//fileGrp[@USE='data']/@csip:CONTENTINFORMATIONTYPE", to: SIARD2, in: representations/rep1/METS.xml}
    expect:
      - {rule: CSIP5, file: representations/rep1/METS.xml}
      - {rule: CSIP63, file: representations/rep1/METS.xml}
      - {rule: SIARD_10, file: representations/rep1/METS.xml}

  - name: the group is called Representations alone
    patch:
      - {set: "//fileGrp[@ID='ip-rep1']/@USE", to: Representations}
    expect: []

  - name: the database is in a group nested in the data group
    patch:
      - edit: representations/rep1/METS.xml
        find: '<file ID="rep1-data-0"'
        with: '<fileGrp ID="rep1-siard"><file ID="rep1-data-0"'
      - {edit: representations/rep1/METS.xml, find: "</fileGrp>\n  </fileSec>", with: "</fileGrp></fileGrp></fileSec>"}
    expect: []

  - name: SIARD_9, SIARD_10 and SIARD_14 read the representation METS
    rules: [SIARD_*]
    patch:
      - {set: /mets/@TYPE, to: Datasets, in: representations/rep1/METS.xml}
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: ERMS, in: representations/rep1/METS.xml}
      - {set: "//fileGrp[@ID='ip-rep1']/@csip:OTHERCONTENTINFORMATIONTYPE", to: SIARD_2.1}
    expect:
      - {rule: SIARD_9, file: representations/rep1/METS.xml}
      - {rule: SIARD_10, file: representations/rep1/METS.xml}
      - {rule: SIARD_14, message: representations/rep1/METS.xml}

  - name: a representation that is no database is left alone
    rules: [SIARD_*]
    patch:
      - {add: representations/maps/data/port.gml, text: x}
      - {add: representations/maps/METS.xml, text: '<mets xmlns="http://www.loc.gov/METS/" TYPE="Geospatial Data"/>'}
      - append: /mets/fileSec
        xml: '<fileGrp ID="maps" USE="Representations/maps" csip:CONTENTINFORMATIONTYPE="GeoData"/>'
    expect: []

  - name: a representation is a database if only its group says so
    rules: [SIARD_*]
    patch:
      - {add: representations/old/METS.xml, text: '<mets xmlns="http://www.loc.gov/METS/" TYPE="Datasets"/>'}
      - append: /mets/fileSec
        xml: '<fileGrp ID="old" USE="Representations/old" csip:CONTENTINFORMATIONTYPE="SIARD2"/>'
    expect:
      - {rule: SIARD_9, file: representations/old/METS.xml}
      - {rule: SIARD_10, file: representations/old/METS.xml}
      - {rule: SIARD_11, file: representations/old/METS.xml}
      - {rule: SIARD_12, file: representations/old/METS.xml}
      - {rule: SIARD_6}

  - name: lettered IDs have the underscore of the METS profile
    expect:
      - {rule: SIARD_19b, outcome: not-applicable}
      - {rule: SIARD_22a, outcome: not-applicable}
      - {rule: SIARD_22b, outcome: passed}
      - {rule: SIARD_22c, outcome: not-applicable}

  - name: the version folder of SIARD 2.2 passes the rule on names
    expect:
      - {rule: P_4.2-4, outcome: passed}
      - {rule: P_4.2-6, outcome: passed}
