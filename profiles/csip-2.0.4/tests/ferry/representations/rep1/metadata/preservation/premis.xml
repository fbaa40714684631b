<premis xmlns="http://www.loc.gov/premis/v3" version="3.0"/>
