- rule: WAIVED
  place: notes.xml
  reason: The title is in the <catalogue>
- rule: PASSES
  reason: Not needed
- rule: WARNS
  reason: Too late
  expires: 2001-12-31
