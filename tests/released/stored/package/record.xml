<record xmlns="urn:record" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Maps</dc:title><year>2020</year></record>
