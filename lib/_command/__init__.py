"""The command `unemployment-course`: a student's folder, its updates, and JupyterLab."""
