"""The drawing of each problem set's machine. They show what the text gives, and no result.

Coordinates are pixels of a scene 520 wide. `python -m booktools.authoring.drawings` saves the pictures.
"""

from booktools.authoring.drawings import drives, springs

DRAWINGS = {
    "set-flywheels": drives.baler,
    "set-friction": drives.scissor_jack,
    "set-fusee": springs.shutter,
    "set-gears": drives.mixer,
    "set-governors": drives.escape_line,
    "set-impact": springs.pile_driver,
    "set-springs": springs.pogo_stick,
    "set-vibration": springs.washing_machine,
}
