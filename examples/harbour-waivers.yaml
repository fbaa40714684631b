# Accepts one of the faults of harbour-faulty. See docs/ingest.md.
- rule: CSIP58
  place: documentation/notes.txt
  package: harbour*
  reason: The producer's notes are not kept, and ingest drops them
