<premis xmlns="info:lc/xmlns/premis-v2" version="2.2"/>
