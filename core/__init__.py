"""Arrays in, arrays out. Nothing here imports bpy, or anything above this folder."""
