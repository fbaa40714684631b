# A case judges only the rule that it expects.
profile: sip-2.0.4
files:
  METS.xml: <mets xmlns="http://www.loc.gov/METS/"><metsHdr/><fileSec><fileGrp/></fileSec></mets>
rules: [METS_WELL_FORMED]
cases:
  - expect: SIP32
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATNAME=""/>'}
  - expect: {rule: SIP32, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATNAME="PDF/A"/>'}
  - expect: SIP33
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATVERSION=""/>'}
  - expect: {rule: SIP33, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATVERSION="1.0"/>'}
  - expect: SIP34
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATREGISTRY=""/>'}
  - expect: SIP34
    patch: {append: //fileGrp, xml: '<file sip:FORMATREGISTRY=""/>'}
  - expect: {rule: SIP34, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATREGISTRY="PRONOM"/>'}
  - expect: {rule: SIP34, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FORMATREGISTRY="PRONOM"/>'}
  - expect: SIP35
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATKEY=""/>'}
  - expect: SIP35
    patch: {append: //fileGrp, xml: '<file sip:FORMATREGISTRYKEY=""/>'}
  - expect: {rule: SIP35, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FILEFORMATKEY="fmt/101"/>'}
  - expect: {rule: SIP35, outcome: passed}
    patch: {append: //fileGrp, xml: '<file sip:FORMATREGISTRYKEY="fmt/101"/>'}
