# The faults that the DILCIS Board's corpus describes without a package, made from packages that it has.
# Those with a representation METS are made from a generated package. dilcis.sh puts both beside this file.
# A case judges only the rule that it expects. Absent optional items are left out, since they are no finding.
package: eark/CSIP/CSIP1/valid/minimal_IP_with_1_representation
rules: [PACKAGE_READABLE]
cases:
  - {expect: CSIP2, patch: {set: /mets/@TYPE, to: random}}
  - {expect: CSIP3, patch: [{set: /mets/@TYPE, to: OTHER}, {set: /mets/@csip:OTHERTYPE, to: "Textual works - Print"}]}
  - expect: {rule: CSIP3, outcome: passed}
    patch:
      - {set: /mets/@TYPE, to: OTHER}
      - {set: /mets/@csip:OTHERTYPE, to: "Textual works - Manuscripts"}
  - expect: CSIP3
    patch:
      - {set: /mets/@TYPE, to: "Textual works - Print"}
      - {set: /mets/@csip:OTHERTYPE, to: "Textual works - Manuscripts"}
  - expect: {rule: CSIP4, severity: error}
    package: &generated generated
    patch:
      - {remove: /mets/@csip:CONTENTINFORMATIONTYPE, in: representations/rep1/METS.xml}
  - {expect: CSIP5, patch: {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: OTHER}}
  - expect: CSIP5
    patch:
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: OTHER}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: ""}
  - expect: CSIP5
    patch:
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: OTHER}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: ERMS}
  - expect: {rule: CSIP5, outcome: passed}
    patch:
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: OTHER}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARDUK}
  - expect: CSIP5
    patch:
      - {set: /mets/@csip:CONTENTINFORMATIONTYPE, to: ERMS}
      - {set: /mets/@csip:OTHERCONTENTINFORMATIONTYPE, to: SIARDUK}
  - {expect: CSIP6, patch: {remove: /mets/@PROFILE}}
  - {expect: CSIP6, patch: {set: /mets/@PROFILE, to: ""}}
  - {expect: CSIP7, patch: {remove: //@CREATEDATE}}
  - {expect: CSIP8, patch: {set: //metsHdr/@LASTMODDATE, to: 2938-01-18T12:00:00}}
  - {expect: CSIP9, patch: {set: //@csip:OAISPACKAGETYPE, to: random}}
  - {expect: CSIP12, patch: {set: //agent/@TYPE, to: INDIVIDUAL}}
  - {expect: CSIP13, patch: {remove: //agent/@OTHERTYPE}}
  - {expect: CSIP14, patch: {remove: //agent/name}}
  - {expect: CSIP117, patch: {remove: //metsHdr}}
  - {expect: CSIP19, patch: {after: //metsHdr, xml: '<dmdSec ID="a"/>'}}
  - {expect: CSIP20, patch: {after: //metsHdr, xml: '<dmdSec ID="a" STATUS="CURENT"/>'}}
  - expect: CSIP22
    package: &full eark/CSIP/CSIP4/valid/valid_IP_with_SHOULD_MAY_1_rep
    patch:
      - {set: //dmdSec/mdRef/@LOCTYPE, to: ARK}
  - {expect: CSIP22, package: *full, patch: {set: //dmdSec/mdRef/@LOCTYPE, to: PURL}}
  - {expect: CSIP22, package: *full, patch: {set: //dmdSec/mdRef/@LOCTYPE, to: URN}}
  - {expect: CSIP22, package: *full, patch: {set: //dmdSec/mdRef/@LOCTYPE, to: url}}
  - {expect: CSIP26, package: *full, patch: {set: //dmdSec/mdRef/@MIMETYPE, to: ""}}
  - {expect: CSIP26, package: *full, patch: {set: //dmdSec/mdRef/@MIMETYPE, to: other/wrong}}
  - {expect: CSIP31, package: *full, patch: [{remove: //amdSec}, {delete: metadata/preservation}]}
  - {expect: CSIP32, patch: {add: metadata/preservation/premis.xml}}
  - {expect: CSIP32, patch: [{add: metadata/preservation/premis.xml}, {after: //metsHdr, xml: '<amdSec/>'}]}
  - {expect: CSIP34, package: *full, patch: {set: //digiprovMD/@STATUS, to: TEST}}
  - {expect: CSIP35, package: *full, patch: {remove: //digiprovMD/mdRef}}
  - {expect: CSIP36, package: *full, patch: {set: //digiprovMD/mdRef/@LOCTYPE, to: OTHER}}
  - {expect: CSIP37, package: *full, patch: {set: //digiprovMD/mdRef/@xlink:type, to: METS}}
  - {expect: [CSIP39, CSIP52], package: *full, patch: {remove: //amdSec//@MDTYPE}}
  - {expect: [CSIP39, CSIP52], package: *full, patch: {set: //amdSec//@MDTYPE, to: random}}
  - {expect: CSIP43, package: *full, patch: {remove: //digiprovMD//@CHECKSUM}}
  - {expect: CSIP50, package: *full, patch: {remove: //rightsMD//@xlink:type}}
  - {expect: CSIP51, package: *full, patch: {set: //rightsMD//@xlink:href, to: lost.xml}}
  - {expect: CSIP54, package: *full, patch: {set: //rightsMD//@SIZE, to: 1}}
  - {expect: CSIP58, patch: {remove: //fileSec}}
  - expect: CSIP61
    package: *full
    patch:
      - {set: //fileGrp/@ADMID, to: "ID_rightsmd_premis_file ID_dmdsec_rep1_ead_file"}
  - {expect: CSIP63, package: *full, patch: {remove: //fileGrp/@csip:OTHERCONTENTINFORMATIONTYPE}}
  - {expect: CSIP65, patch: {remove: "//fileGrp[1]/@ID"}}
  - {expect: {rule: CSIP65, count: 2}, patch: {remove: "//fileGrp[position() < 3]/@ID"}}
  - {expect: CSIP70, patch: {remove: "(//file)[1]/@CREATED"}}
  - {expect: {rule: CSIP76, count: 3}, patch: {remove: "//fileGrp[@USE='Schemas']//FLocat"}}
  - {expect: CSIP79, patch: {remove: "(//@xlink:href)[1]"}}
  - {expect: CSIP79, patch: {set: "(//FLocat)[1]/@xlink:href", to: lost.txt}}
  - {expect: CSIP80, patch: {remove: //structMap/@LABEL}}
  - {expect: CSIP80, patch: {after: //structMap, xml: '<structMap LABEL="CSIP"><div/></structMap>'}}
  - {expect: CSIP90, patch: {after: "//div[@LABEL='Metadata']", xml: '<div ID="a" LABEL="Metadata"/>'}}
  - {expect: CSIP90, patch: {after: "//div[@LABEL='Metadata']", xml: '<div ID="a" LABEL="metadata"/>'}}
  - expect: CSIP91
    package: *full
    patch:
      - {set: "//div[@LABEL='Metadata']/@ADMID", to: "ID_rightsmd_premis_file ID_digiprovmd_premis_file third"}
  - {expect: CSIP92, package: *full, patch: {remove: //@DMDID}}
  - {expect: CSIP92, package: *full, patch: {set: //@DMDID, to: ID_dmdsec_rep1_ead_file}}
  - expect: CSIP92
    package: *full
    patch:
      - {set: //@DMDID, to: "ID_dmdsec_package_ead_file ID_dmdsec_rep1_ead_file third"}
  - {expect: CSIP93, patch: {remove: "//div[@LABEL='Documentation']"}}
  - expect: [CSIP96, CSIP116]
    patch:
      - {set: "//div[@LABEL='Documentation']/fptr/@FILEID", to: ID-root-mets-fileSec-fileGrp-Schemas}
  - {expect: CSIP118, patch: {remove: "//div[@LABEL='Schemas']/fptr"}}
  - {expect: CSIP118, patch: {remove: "//div[@LABEL='Schemas']/fptr/@FILEID"}}
  - {expect: CSIP118, patch: {remove: "//div[@LABEL='Schemas']"}}
  - {expect: CSIP101, patch: {remove: "//div[@LABEL='Representations']"}}
  - {expect: CSIP101, patch: {after: "//div[@LABEL='Representations']", xml: '<div ID="a" LABEL="Representations"/>'}}
  - expect: {rule: CSIP103, count: 0}
    patch:
      - {remove: "//div[@LABEL='Representations'] | //fileGrp[@USE='Representations/rep1']"}
      - {delete: representations}
  - {expect: [CSIP105, CSIP107, CSIP108, CSIP109], package: *generated, patch: {remove: "//div[mptr]"}}
  - expect: [CSIP105, CSIP107, CSIP110]
    package: *generated
    patch:
      - {set: "//div[mptr]/@LABEL", to: Representations/rep2}
  - {expect: [CSIP108, CSIP109], package: *generated, patch: {set: //mptr/@xlink:title, to: ip-schemas}}
  - {expect: [CSIP108, CSIP109], package: *generated, patch: {remove: //mptr/@xlink:title}}
  - {expect: CSIP111, package: *generated, patch: {remove: //mptr/@xlink:type}}
  - {expect: CSIP112, package: *generated, patch: {set: //mptr/@LOCTYPE, to: URN}}
  - {expect: CSIP112, package: *generated, patch: {set: //mptr/@LOCTYPE, to: OTHER}}
  - {expect: CSIP113, patch: {remove: "//fileGrp[@USE='Schemas']"}}
  - expect: {rule: CSIP113, outcome: passed}
    patch:
      - {after: "//fileGrp[@USE='Schemas']", xml: '<fileGrp ID="a" USE="Schemas"/>'}
  - {expect: CSIPSTR4, patch: {move: METS.xml, to: METSA.xml}}
  - {expect: CSIPSTR4, patch: {move: METS.xml, to: METS.xml.xml}}
  - {expect: CSIPSTR4, patch: {move: METS.xml, to: test.xml}}
  - {expect: CSIPSTR4, patch: {move: METS.xml, to: ME_TS.xml}}
  - {expect: CSIPSTR4, patch: {delete: METS.xml}}
  - {expect: CSIPSTR5, patch: {add: metaadata/}}
  - {expect: CSIPSTR5, patch: {add: Ametadata/}}
  - {expect: CSIPSTR5, patch: {add: metadata1/}}
  - {expect: CSIPSTR5, patch: {add: metadata_/}}
  - {expect: CSIPSTR5, patch: {add: METADATA/}}
  - {expect: CSIPSTR10, patch: [{delete: representations}, {add: representations/}]}
  - {expect: CSIPSTR11, patch: {move: representations/rep1/data, to: representations/rep1/Data}}
  - {expect: CSIPSTR11, patch: {move: representations/rep1/data, to: representations/rep1/dataa}}
  - {expect: CSIPSTR11, patch: {move: representations/rep1/data, to: representations/rep1/1data}}
  - {expect: CSIPSTR11, patch: {move: representations/rep1/data, to: representations/rep1/da_ta}}
  - {expect: CSIPSTR12, package: *generated, patch: {delete: representations/rep1/METS.xml}}
  - {expect: CSIPSTR13, patch: {add: representations/rep1/MetaData/}}
  - {expect: CSIPSTR13, patch: {add: representations/rep1/metadata1/}}
  - {expect: {rule: CSIPSTR13, outcome: passed}, patch: {add: representations/rep1/metadata/}}
  - {expect: {rule: CSIPSTR14, severity: info, count: 2}, patch: [{add: more/}, {add: representations/rep1/more/}]}
  - {expect: {rule: CSIPSTR15, outcome: passed}, patch: {add: representations/rep1/schemas/}}
  - {expect: {rule: CSIPSTR16, outcome: passed}, patch: {move: documentation, to: representations/rep1/documentation}}
  - expect: SIP2
    package: &sip eark/SIP/SIP1/valid/minimal_SIP_plus_mets_SHOULD_MAY_items
    patch:
      - {set: /mets/@PROFILE, to: ""}
  - {expect: SIP3, package: *sip, patch: {set: //@RECORDSTATUS, to: random}}
  - {expect: SIP4, package: *sip, patch: {remove: //@csip:OAISPACKAGETYPE}}
  - {expect: SIP34, package: *sip, patch: {set: //@sip:FILEFORMATREGISTRY, to: ""}}
  - {expect: SIP35, package: *sip, patch: {set: "(//file)[1]/@sip:FILEFORMATKEY", to: ""}}
