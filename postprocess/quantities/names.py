"""The four named moments: their labels, and what each means. Importing this loads no NumPy."""

NAMED_MOMENTS = {
    "knee": "knee",
    "plastic_strain": "5% plastic strain",
    "bolt_yield": "bolt yield",
    "ultimate": "ultimate",
}

DEFINITIONS = {
    "knee": "where the initial and hardening tangents meet",
    "plastic_strain": "5% equivalent plastic strain in the plate or column flange, "
    "averaged over one plate thickness",
    "bolt_yield": "the first bolt reaches its yield load",
    "ultimate": "the highest moment up to bolt fracture, the strain limit or the rotation limit",
}
