# A layer's own `$parent-pointers` are held against the parent as the usual ones are.
profile: own-pointers.rules
package: fleet
rules: [PILOT_PARENT_POINTER]
cases:
  - name: the pointer under another label names the parent
    patch:
      - {in: fleet_lobseg_0/mets.xml, set: /mets/structMap/@LABEL, to: up}
    expect:
      - {rule: PILOT_PARENT_POINTER, outcome: passed}

  - name: it names another package
    patch:
      - {in: fleet_lobseg_0/mets.xml, set: /mets/structMap/@LABEL, to: up}
      - {in: fleet_lobseg_0/mets.xml, set: //mptr/@xlink:href, to: other}
    expect:
      - {rule: PILOT_PARENT_POINTER, count: 1, message: expected the parent's}
