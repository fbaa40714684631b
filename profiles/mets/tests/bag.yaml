profile: mets
rules: [PACKAGE_*, METS_*]
cases:
  - name: a bag is named, and the package in it is checked
    files:
      bagit.txt: "BagIt-Version: 1.0"
      data/METS.xml: <mets xmlns="http://www.loc.gov/METS/"/>
    expect:
      - {rule: PACKAGE_BAG, severity: warning, message: "BagIt bag: the package in its folder `data/`"}
      - {rule: METS_ELEMENT_REQUIRED, file: METS.xml}
