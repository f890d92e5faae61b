# With build/python on its path, Python has the package, and the package finds this build.
foreach name : ['__init__.py', '_activate.py', '_driver.py', '_frames.py', 'py.typed']
  configure_file(input: name, output: name, copy: true)
endforeach
