waivers:
  - {rule: CSIP58, reason: A rule of a built-in profile}
