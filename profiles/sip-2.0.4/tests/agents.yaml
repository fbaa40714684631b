# A case judges only the rule that it expects.
profile: sip-2.0.4
files:
  METS.xml: <mets xmlns="http://www.loc.gov/METS/"><metsHdr/><fileSec><fileGrp/></fileSec></mets>
rules: [METS_WELL_FORMED]
cases:
  - expect: SIP10
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent TYPE="ORGANIZATION"/>'}
  - expect: {rule: SIP10, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"/>'}
  - expect: SIP11
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST"/>'}
  - expect: SIP11
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="OTHER"/>'}
  - expect: {rule: SIP11, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="INDIVIDUAL"/>'}
  - expect: SIP12
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name/></agent>'}
  - expect: {rule: SIP12, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>'}
  - expect: {rule: SIP12, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"/>'}
  - expect: SIP13
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><note>ORG:1</note><note>ORG:2</note></agent>'}
  - expect: SIP13
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><note/></agent>'}
  - expect: {rule: SIP13, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: SIP14
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: {rule: SIP14, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><note csip:NOTETYPE="IDENTIFICATIONCODE">ORG:1</note></agent>'}
  - expect: SIP16
    patch: {append: //metsHdr, xml: '<agent TYPE="ORGANIZATION"/>'}
  - expect: {rule: SIP16, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/>'}
  - expect: SIP17
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR"/>'}
  - expect: SIP17
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="OTHER"/>'}
  - expect: {rule: SIP17, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"/><agent ROLE="CREATOR" TYPE="ORGANIZATION"/>'}
  - expect: SIP18
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/>'}
  - expect: SIP18
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><name/></agent>'}
  - expect: {rule: SIP18, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>'}
  - expect: SIP19
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><note>ORG:1</note><note>ORG:2</note></agent>'}
  - expect: SIP19
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><note/></agent>'}
  - expect: {rule: SIP19, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: SIP20
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: {rule: SIP20, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"><note csip:NOTETYPE="IDENTIFICATIONCODE">ORG:1</note></agent>'}
  - expect: SIP22
    patch: {append: //metsHdr, xml: '<agent ROLE="OTHER" OTHERROLE="CONTACT" TYPE="INDIVIDUAL"/>'}
  - expect: SIP22
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent TYPE="INDIVIDUAL"/>'}
  - expect: {rule: SIP22, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"/>'}
  - expect: SIP23
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" OTHERROLE="CONTACT" TYPE="ORGANIZATION"/>'}
  - expect: SIP23
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR"/>'}
  - expect: {rule: SIP23, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"/>'}
  - expect: SIP24
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"/>'}
  - expect: SIP24
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"><name/></agent>'}
  - expect: {rule: SIP24, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"><name>Harbour master</name></agent>'}
  - expect: SIP25
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"><note/></agent>'}
  - expect: {rule: SIP25, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="CREATOR" TYPE="ORGANIZATION"/><agent ROLE="CREATOR" TYPE="INDIVIDUAL"><note>records@example.org</note><note>Pier 4</note></agent>'}
  - expect: SIP26
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/><agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: {rule: SIP26, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: SIP27
    patch: {append: //metsHdr, xml: '<agent ROLE="OTHER" OTHERROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: SIP27
    patch: {append: //metsHdr, xml: '<agent ROLE="Preservation" TYPE="ORGANIZATION"/>'}
  - expect: {rule: SIP27, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: SIP28
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="INDIVIDUAL"/>'}
  - expect: {rule: SIP28, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: SIP29
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"/>'}
  - expect: SIP29
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name/></agent>'}
  - expect: {rule: SIP29, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>'}
  - expect: SIP30
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><note>ORG:1</note><note>ORG:2</note></agent>'}
  - expect: SIP30
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><note/></agent>'}
  - expect: {rule: SIP30, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: SIP31
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><note>ORG:1</note></agent>'}
  - expect: {rule: SIP31, outcome: passed}
    patch: {append: //metsHdr, xml: '<agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><note csip:NOTETYPE="IDENTIFICATIONCODE">ORG:1</note></agent>'}
