"""What the web worker runs inside Pyodide."""
