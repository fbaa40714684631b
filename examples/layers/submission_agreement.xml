<?xml version="1.0" encoding="UTF-8"?>
<!-- The agreement for ../harbour. Its parts are those of appendix B of the 2016 E-ARK SIP pilot specification.
     What a machine compares with the package is in dataModel. -->
<submissionAgreement xmlns="https://example.org/submission-agreement/1" id="SA-2024-17">
  <project id="2024-05" name="Transfer of the harbour office's database"/>
  <changes>
    <version number="1" released="2024-03-04" authority="Example City Archive">First version</version>
    <version number="2" released="2024-04-22" authority="Example City Archive" sections="dataModel">
      The tariffs are left out
    </version>
  </changes>
  <producer name="Example Port Authority">
    <contact role="Registrar" address="Pier 4" email="registrar@port.example.org"/>
  </producer>
  <archive name="Example City Archive">
    <contact role="Ingest desk" email="ingest@archive.example.org"/>
  </archive>
  <designatedCommunity>Historians of trade, who can read SQL</designatedCommunity>
  <content>
    <description>The ships that called at Example Port from 2003 to 2020, and what they paid</description>
    <platform>The harbour office's own application</platform>
    <accessConstraints>None</accessConstraints>
  </content>
  <dataModel>
    <representations count="1"/>
    <export scope="subset">
      <omitted schema="PORT" table="TARIFF">The tariffs are kept in print</omitted>
    </export>
    <tables>
      <table schema="PORT" name="VESSEL" rows="3"/>
      <table schema="PORT" name="ARRIVAL"/>
    </tables>
    <views/>
    <documents>
      <document path="documentation/database_diagrams/Original_harbour.png">The database as it was in use</document>
      <document path="documentation/database_diagrams/Archived_harbour.png">The database as it is archived</document>
      <document path="representations/rep1/documentation/validation_report.txt">The check of the SIARD file</document>
    </documents>
  </dataModel>
  <session method="Upload" schedule="Once, by 2024-06-30"/>
  <ingest>
    <validation>arkrule, with the city archive's profile</validation>
    <errorHandling>The archive returns the report, and the producer submits a replacement</errorHandling>
    <receipt>By e-mail, within ten working days</receipt>
  </ingest>
  <risks>
    <risk mitigation="The columns are described in the SIARD file">The application is no longer maintained</risk>
  </risks>
</submissionAgreement>
