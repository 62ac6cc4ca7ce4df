" Vim syntax for SAOL, the Structured Audio Orchestra Language.
if exists('b:current_syntax')
  finish
endif

syntax keyword saolBlock aopcode global instr iopcode kopcode opcode template
syntax keyword saolType asig ivar ksig oparray table tablemap xsig
syntax keyword saolSharing exports imports
syntax keyword saolControl else if return while
syntax keyword saolStatement extend inchannels interp krate map outbus outchannels output
syntax keyword saolStatement route sasbf sbsynth send sequence spatialize srate turnoff with
syntax keyword saolName MIDIbend MIDIctrl MIDItouch channel cpuload direction dur inGroup
syntax keyword saolName inchan input input_bus itime k_rate listenerDirection listenerPosition
syntax keyword saolName maxBack maxFront minBack minFront outchan output_bus params position
syntax keyword saolName preset released s_rate startup time
syntax keyword saolOpcode abs acos adump aexpon aexprand agaussrand aline alinrand allpass ampdb
syntax keyword saolOpcode aphasor apoissonrand arand asin atan balance bandpass bandstop biquad
syntax keyword saolOpcode buzz ceil chorus comb compress compressor cos cpsmidi
syntax keyword saolOpcode cpsoct cpspch dbamp decimate delay delay1 doscil downsamp exp fft fir
syntax keyword saolOpcode firt flange floor fof frac fracdelay ftbasecps ftlen ftloop ftloopend
syntax keyword saolOpcode ftsetbase ftsetend ftsetloop ftsetsr ftsr fx_speedc gain gettempo
syntax keyword saolOpcode gettune grain hipass idump iexprand ifft igaussrand iir iirt ilinrand
syntax keyword saolOpcode int irand kdump kexpon kexprand kgaussrand kline klinrand
syntax keyword saolOpcode koscil kphasor kpoissonrand krand log log10 lopass loscil max midicps
syntax keyword saolOpcode midioct midipch min octcps octmidi octpch oscil pchcps pchmidi pchoct
syntax keyword saolOpcode pcompress pluck port pow printf reverb rms samphold sblock settempo
syntax keyword saolOpcode settune sgn sin speedt sqrt tableread tablewrite upsamp
syntax keyword saolGenerator concat cubicseg data empty expseg harm harm_phase lineseg periodic
syntax keyword saolGenerator polynomial random sample spline step window
syntax match saolNumber '\%(\<\d\+\.\=\d*\|\.\d\+\)\%(e[-+]\=\d\+\)\='
syntax region saolString start='"' skip='\\.' end='"'
syntax match saolPreprocessor '^#.*'
syntax match saolComment '//.*' contains=@Spell

highlight default link saolBlock Structure
highlight default link saolType Type
highlight default link saolSharing StorageClass
highlight default link saolControl Conditional
highlight default link saolStatement Statement
highlight default link saolName Constant
highlight default link saolOpcode Function
highlight default link saolGenerator Special
highlight default link saolNumber Number
highlight default link saolString String
highlight default link saolPreprocessor PreProc
highlight default link saolComment Comment

let b:current_syntax = 'saol'
