profile: harbour.rules
package: ../../../examples/harbour
rules: [REF_*]
cases:
  - name: each level keeps its own metadata
    expect:
      - {rule: REF_CSIP_2, outcome: passed}
      - {rule: REF_CSIP_3, outcome: passed}

  - name: descriptive metadata is among the documentation
    patch:
      - {set: //dmdSec/mdRef/@xlink:href, to: documentation/submission_agreement.txt}
    expect:
      - {rule: REF_CSIP_2, severity: warning, count: 1}

  - name: a representation's provenance is in the package's folder
    patch:
      - set: //digiprovMD/mdRef/@xlink:href
        to: ../../metadata/preservation/premis.xml
        in: representations/rep1/METS.xml
    expect:
      - {rule: REF_CSIP_3, severity: warning, message: "is not in `representations/rep1/metadata`"}
