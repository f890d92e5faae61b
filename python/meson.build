subdir('paneless')
