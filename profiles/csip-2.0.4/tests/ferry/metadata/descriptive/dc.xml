<title xmlns="http://purl.org/dc/elements/1.1/">Ferry timetable</title>
