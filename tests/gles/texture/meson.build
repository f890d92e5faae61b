suites += {'name': 'texture', 'sources': files()}
