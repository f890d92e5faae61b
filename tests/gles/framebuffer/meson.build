suites += {'name': 'framebuffer', 'sources': files()}
