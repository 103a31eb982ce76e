"""The engine that checks answers. The problems themselves are in `stad57/units/`."""
