{
  'variables': {
    # Set with -D on node-gyp's command line, as in `node-gyp rebuild -- -Dstrict=1`.
    'strict%': 0,
    'sanitize%': 0,
    # Takes the code paths of macOS and musl, as far as they can run here.
    'portable%': 0,
  },
  'targets': [
    {
      'target_name': 'readline_native',
      'sources': [
        'src-native/binding.cc',
        'src-native/capture.cc',
        'src-native/fiber.cc',
        'src-native/gnu/backports.cc',
        'src-native/gnu/callback.cc',
        'src-native/gnu/commands.cc',
        'src-native/gnu/completion.cc',
        'src-native/gnu/gnu.cc',
        'src-native/gnu/guards.cc',
        'src-native/gnu/history.cc',
        'src-native/gnu/keymaps.cc',
        'src-native/imports.cc',
        'src-native/isolation.cc',
        'src-native/libedit/libedit.cc',
        'src-native/libedit/private_terminal.cc',
        'src-native/library.cc',
        'src-native/terminal.cc',
        'src-native/unicode.cc',
      ],
      'include_dirs': ["<!(node -p \"require('node-addon-api').include_dir\")"],
      'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS'],
      'cflags_cc!': ['-fno-exceptions'],
      'cflags!': ['-Wno-unused-parameter'],
      'cflags_cc': ['-fexceptions', '-fvisibility=hidden', '-Wall', '-Wextra'],
      'xcode_settings': {
        'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
        'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
        'MACOSX_DEPLOYMENT_TARGET': '11.0',
      },
      'conditions': [
        ['strict==1', {'cflags_cc': ['-Werror']}],
        ['portable==1', {'defines': ['READLINE_NATIVE_THREAD_FIBER', 'READLINE_NATIVE_SELECT']}],
        ['sanitize==1', {
          'defines': ['READLINE_NATIVE_THREAD_FIBER'],
          'cflags_cc': ['-g', '-O1', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'],
          'ldflags': ['-fsanitize=address,undefined'],
        }],
      ],
    },
  ],
}
