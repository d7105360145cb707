"""The Processing algorithms. They describe a job and hand it to the engine, which runs in a process of its own."""
