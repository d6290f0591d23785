def stages(b):
    return iter(())
