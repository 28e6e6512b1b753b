import json


def instance_file(name, vertices, edges, **more):
    header = {"format": "wdviz-instance", "version": 1, "name": name}
    return json.dumps({**header, "vertices": vertices, "edges": edges, **more})


def upload(app, text, wait=True):
    file = {"name": "graph.json", "mimeType": "application/json", "buffer": text.encode()}
    app.page.locator("[data-testid=stFileUploader]:visible input").set_input_files(file)
    if wait:
        app.wait_for_film(json.loads(text)["name"])
