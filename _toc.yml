format: jb-book
root: book/index
parts:
  - caption: "Boulanger on springs"
    chapters:
      - file: book/boulanger/about-boulanger
        title: About Boulanger
  - numbered: 1
    chapters:
      - file: book/boulanger/springs-and-materials
        title: Springs and materials
      - file: book/boulanger/damping
        title: Damping
      - file: book/boulanger/resonance
        title: Resonance
      - file: book/boulanger/elastic-traction
        title: Elastic traction
      - file: book/boulanger/leaf-springs
        title: Leaf springs
      - file: book/boulanger/coil-springs
        title: Coil springs
      - file: book/boulanger/watch-springs
        title: The balance spring
      - file: book/boulanger/mainsprings
        title: The mainspring
      - file: book/boulanger/wilberforce-spring
        title: Wilberforce's spring
  - caption: "Tiercy on the fusee"
    chapters:
      - file: book/tiercy/about-tiercy
        title: About Tiercy
  - numbered: 1
    chapters:
      - file: book/tiercy/spring-equilibrium
        title: A balanced lid
      - file: book/tiercy/fusee
        title: The fusee
  - caption: "Poncelet I: work"
    chapters:
      - file: book/poncelet/section-1
        title: About section I
  - numbered: 1
    chapters:
      - file: book/poncelet/work-and-living-force
        title: Work and energy
      - file: book/poncelet/machines-in-motion
        title: Efficiency
      - file: book/poncelet/steady-running
        title: Steady running
      - file: book/poncelet/laying-out-a-machine
        title: Laying out a machine
  - caption: "Poncelet II: regulation"
    chapters:
      - file: book/poncelet/section-2
        title: About section II
  - numbered: 1
    chapters:
      - file: book/poncelet/brakes-and-fan-flies
        title: Fan flies
      - file: book/poncelet/block-and-band-brakes
        title: Block and band brakes
      - file: book/poncelet/pump-regulator
        title: The pump regulator
      - file: book/poncelet/centrifugal-governor
        title: The Watt governor
      - file: book/poncelet/loaded-governors
        title: Loaded governors
      - file: book/poncelet/isochronous-governors
        title: Isochronous governors
      - file: book/poncelet/spring-regulator
        title: The spring regulator
      - file: book/poncelet/cranks
        title: Cranks
      - file: book/poncelet/connecting-rods-and-beams
        title: Rods and beams
      - file: book/poncelet/piston-inertia
        title: The piston's inertia
      - file: book/poncelet/universal-joint
        title: The universal joint
      - file: book/poncelet/moments-of-inertia
        title: Moments of inertia
      - file: book/poncelet/flywheel-sizing
        title: Sizing a flywheel
      - file: book/poncelet/flywheel-strength
        title: Flywheel strength
      - file: book/poncelet/flywheels-with-moving-parts
        title: Moving parts' inertia
      - file: book/poncelet/wheels-and-belts
        title: Wheels and belts
      - file: book/poncelet/gear-teeth-and-cams
        title: Gear teeth
      - file: book/poncelet/cycloidal-teeth-and-cams
        title: Cycloids and cams
      - file: book/poncelet/bevel-gears
        title: Bevel gears
  - caption: "Poncelet III: friction"
    chapters:
      - file: book/poncelet/section-3
        title: About section III
  - numbered: 1
    chapters:
      - file: book/poncelet/friction-rolling-and-ropes
        title: Friction and ropes
      - file: book/poncelet/planes-wedges-and-guides
        title: Planes and wedges
      - file: book/poncelet/journals-pivots-and-rollers
        title: Journals
      - file: book/poncelet/pivots-and-rollers
        title: Pivots and rollers
      - file: book/poncelet/windlasses-and-pulleys
        title: Pulleys and windlasses
      - file: book/poncelet/belts-tackle-and-chains
        title: Belt drives
      - file: book/poncelet/tackle-and-chains
        title: Tackle and chains
      - file: book/poncelet/screws
        title: Screws
      - file: book/poncelet/gear-friction
        title: Gear friction
      - file: book/poncelet/linear-approximation-of-radicals
        title: Approximating roots
      - file: book/poncelet/screw-and-cone-moments
        title: Clutches
  - caption: "Poncelet IV: impact"
    chapters:
      - file: book/poncelet/section-4
        title: About section IV
  - numbered: 1
    chapters:
      - file: book/poncelet/varying-speed-and-impact
        title: Impact
      - file: book/poncelet/stamp-mills
        title: Stamp mills
      - file: book/poncelet/forge-hammers
        title: Forge hammers
      - file: book/poncelet/fly-presses
        title: Fly presses
  - caption: Labs
    chapters:
      - file: book/labs/decay-to-damping
        title: Decay to damping
      - file: book/labs/mainspring-to-fusee
        title: Mainspring to fusee
      - file: book/labs/torque-to-flywheel
        title: Torque to flywheel
  - caption: Coursework
    chapters:
      - file: book/coursework/for-instructors
      - file: book/coursework/set-vibration
        title: "Set: vibration"
      - file: book/coursework/set-springs
        title: "Set: springs"
      - file: book/coursework/set-fusee
        title: "Set: the fusee"
      - file: book/coursework/set-governors
        title: "Set: governors"
      - file: book/coursework/set-flywheels
        title: "Set: flywheels"
      - file: book/coursework/set-gears
        title: "Set: gears"
      - file: book/coursework/set-friction
        title: "Set: friction"
      - file: book/coursework/set-impact
        title: "Set: impact"
  - caption: Reference
    chapters:
      - file: book/reference/gallery
        title: Gallery
      - file: book/reference/formulas
      - file: book/reference/sympy-primer
      - file: book/reference/notation
        title: Notation
      - file: book/reference/glossary
      - file: book/reference/concordance
      - file: book/reference/errata
      - file: book/reference/bibliography
      - file: book/reference/api
