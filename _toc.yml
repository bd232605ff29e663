format: jb-book
root: book/index
parts:
  - caption: Boulanger on springs
    numbered: 1
    chapters:
      - file: book/boulanger/damping
      - file: book/boulanger/resonance
  - caption: Tiercy on the fusee
    numbered: 1
    chapters:
      - file: book/tiercy/fusee
  - caption: Poncelet on machines
    numbered: 1
    chapters:
      - file: book/poncelet/flywheel-sizing
  - caption: Reference
    chapters:
      - file: book/reference/errata
