# The extension module. It holds no names: importing it creates the modules that the other stubs describe.
