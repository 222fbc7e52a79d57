def command() -> None:
    """Print the JSON Schema of the model file, for editors.

    \b
    Example:
      plasticalc schema > plasticalc.schema.json
    """
    import json

    from plasticalc.inputs.schema.model import model_schema

    print(json.dumps(model_schema(), indent=2))
