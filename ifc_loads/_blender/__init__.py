"""The Blender extension: a panel that runs on the model open in Bonsai, and the script that builds its zip."""
