; Signal Box: a tune for the Archie engine
;
; Pair 1 is the tune, as a near sine or as two detuned squares. Pair 2 is the bass, made
; a saw by its octave. Channel 3 plays chords, note by note, with its duty sweeping.

STEP    equ 7*256               ; a row's length in ticks, in the high byte
HOLD1   equ #01                 ; these control bits leave a group as it is
HOLD2   equ #04
HALF    equ #1000               ; half a cycle
SWEEP   equ #fd00
SQUARE  equ #20
KICK    equ #7002               ; volume, and length in half ticks
SNARE   equ #7003
HAT     equ #3001

        dw intro
again   dw verse, chorus, verse
        dw 0, again

intro
        dw STEP,             0,0,0, 0,d1*2,d1, d2,SWEEP+SQUARE, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, f3,SWEEP, 0
        dw STEP+HOLD1,       0,d2*2,d2, d3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,a1*2,a1, f2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP,             0,0,0, 0,d1*2,d1, d2,SWEEP+SQUARE, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, f3,SWEEP, 0
        dw STEP+HOLD1,       0,d2*2,d2, d3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,a1*2,a1, f2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP,             0,0,0, 0,ais0*2,ais0, ais1,SWEEP+SQUARE, 0
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP+HOLD1,       0,ais0*2,ais0, ais2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, d3,SWEEP, 0
        dw STEP+HOLD1,       0,ais1*2,ais1, ais2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP+HOLD1,       0,f1*2,f1, d2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP,             0,0,0, 0,c1*2,c1, c2,SWEEP+SQUARE, 0
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        dw STEP+HOLD1,       0,c1*2,c1, c3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP+HOLD1,       0,c2*2,c2, c3,SWEEP, 0
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        dw STEP+HOLD1,       0,g1*2,g1, e2,SWEEP, 0
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        db #40

verse
        dw STEP,             HALF,a3*3,a3, 0,d1*2,d1, d2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,d4*3,d4, f3,SWEEP, 0
        dw STEP+HOLD1,       0,d2*2,d2, d3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       HALF,e4*3,e4, a2,SWEEP, 0
        dw STEP,             HALF,f4*3,f4, 0,a1*2,a1, f2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, KICK,kick
        dw STEP,             HALF,d4*3,d4, 0,ais0*2,ais0, ais1,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP+HOLD1,       0,ais0*2,ais0, ais2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, d3,SWEEP, 0
        dw STEP,             HALF,ais3*3,ais3, 0,ais1*2,ais1, ais2,SWEEP, SNARE,noise
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP,             HALF,d4*3,d4, 0,f1*2,f1, d2,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,f4*3,f4, f2,SWEEP, KICK,kick
        dw STEP,             HALF,a4*3,a4, 0,f1*2,f1, f2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, c3,SWEEP, 0
        dw STEP,             HALF,g4*3,g4, 0,f1*2,f1, f3,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,f4*3,f4, a3,SWEEP, 0
        dw STEP+HOLD1,       0,f2*2,f2, f3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       HALF,c4*3,c4, c3,SWEEP, 0
        dw STEP,             HALF,f4*3,f4, 0,c2*2,c2, a2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, c3,SWEEP, KICK,kick
        dw STEP,             HALF,e4*3,e4, 0,c1*2,c1, c2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        dw STEP+HOLD1,       0,c1*2,c1, c3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP,             HALF,g3*3,g3, 0,c2*2,c2, c3,SWEEP, SNARE,noise
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        dw STEP,             HALF,c4*3,c4, 0,g1*2,g1, e2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, g2,SWEEP, KICK,kick
        dw STEP,             HALF,a3*3,a3, 0,d1*2,d1, d2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,d4*3,d4, f3,SWEEP, 0
        dw STEP+HOLD1,       0,d2*2,d2, d3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       HALF,e4*3,e4, a2,SWEEP, 0
        dw STEP,             HALF,f4*3,f4, 0,a1*2,a1, f2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, KICK,kick
        dw STEP,             HALF,g4*3,g4, 0,g1*2,g1, g2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, d3,SWEEP, 0
        dw STEP,             HALF,ais4*3,ais4, 0,g1*2,g1, g3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, ais3,SWEEP, 0
        dw STEP,             HALF,a4*3,a4, 0,g2*2,g2, g3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       HALF,g4*3,g4, d3,SWEEP, 0
        dw STEP,             HALF,f4*3,f4, 0,d2*2,d2, ais2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, d3,SWEEP, KICK,kick
        dw STEP,             HALF,e4*3,e4, 0,a1*2,a1, a2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP+HOLD1,       0,a1*2,a1, a3,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,cis4*3,cis4, cis4,SWEEP, 0
        dw STEP+HOLD1,       0,a2*2,a2, a3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       HALF,a3*3,a3, e3,SWEEP, 0
        dw STEP,             HALF,cis4*3,cis4, 0,e2*2,e2, cis3,SWEEP, HAT,noise
        dw STEP+HOLD2,       HALF,e4*3,e4, e3,SWEEP, KICK,kick
        dw STEP,             HALF,d4*3,d4, 0,d1*2,d1, d2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, f3,SWEEP, 0
        dw STEP+HOLD1,       0,d2*2,d2, d3,SWEEP, SNARE,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP,             0,0,0, 0,a1*2,a1, f2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, KICK,kick
        db #40

chorus
        dw STEP,             0,f4+1,f4, 0,ais0*2,ais0, ais1,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, f2,SWEEP, 0
        dw STEP,             0,f4+1,f4, 0,ais0*2,ais0, ais2,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,g4+1,g4, d3,SWEEP, 0
        dw STEP+HOLD1,       0,ais1*2,ais1, ais2,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,f4+1,f4, f2,SWEEP, 0
        dw STEP,             0,d4+1,d4, 0,f1*2,f1, d2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, f2,SWEEP, KICK,kick
        dw STEP,             0,e4+1,e4, 0,c1*2,c1, c2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, g2,SWEEP, 0
        dw STEP,             0,e4+1,e4, 0,c1*2,c1, c3,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,f4+1,f4, e3,SWEEP, 0
        dw STEP+HOLD1,       0,c2*2,c2, c3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,g4+1,g4, g2,SWEEP, 0
        dw STEP,             0,c4+1,c4, 0,g1*2,g1, e2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, g2,SWEEP, KICK,kick
        dw STEP,             0,a4+1,a4, 0,f1*2,f1, f2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, c3,SWEEP, 0
        dw STEP+HOLD1,       0,f1*2,f1, f3,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,c5+1,c5, a3,SWEEP, 0
        dw STEP+HOLD1,       0,f2*2,f2, f3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,a4+1,a4, c3,SWEEP, 0
        dw STEP,             0,f4+1,f4, 0,c2*2,c2, a2,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,a4+1,a4, c3,SWEEP, KICK,kick
        dw STEP,             0,d5+1,d5, 0,d1*2,d1, d2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP+HOLD1,       0,d1*2,d1, d3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, f3,SWEEP, 0
        dw STEP,             0,a4+1,a4, 0,d2*2,d2, d3,SWEEP, SNARE,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP,             0,f4+1,f4, 0,a1*2,a1, f2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, KICK,kick
        dw STEP,             0,g4+1,g4, 0,g1*2,g1, g2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, d3,SWEEP, 0
        dw STEP,             0,ais4+1,ais4, 0,g1*2,g1, g3,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,d5+1,d5, ais3,SWEEP, 0
        dw STEP+HOLD1,       0,g2*2,g2, g3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,c5+1,c5, d3,SWEEP, 0
        dw STEP,             0,ais4+1,ais4, 0,d2*2,d2, ais2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, d3,SWEEP, KICK,kick
        dw STEP,             0,a4+1,a4, 0,d1*2,d1, d2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, a2,SWEEP, 0
        dw STEP,             0,f4+1,f4, 0,d1*2,d1, d3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, f3,SWEEP, 0
        dw STEP,             0,d4+1,d4, 0,d2*2,d2, d3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,e4+1,e4, a2,SWEEP, 0
        dw STEP,             0,f4+1,f4, 0,a1*2,a1, f2,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, a2,SWEEP, KICK,kick
        dw STEP,             0,e4+1,e4, 0,a1*2,a1, a2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP,             0,a4+1,a4, 0,a1*2,a1, a3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, cis4,SWEEP, 0
        dw STEP,             0,g4+1,g4, 0,a2*2,a2, a3,SWEEP, SNARE,noise
        dw STEP+HOLD2,       0,f4+1,f4, e3,SWEEP, 0
        dw STEP,             0,e4+1,e4, 0,e2*2,e2, cis3,SWEEP, HAT,noise
        dw STEP+HOLD2,       0,d4+1,d4, e3,SWEEP, KICK,kick
        dw STEP,             0,cis4+1,cis4, 0,a1*2,a1, a2,SWEEP+SQUARE, KICK,kick
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP,             0,e4+1,e4, 0,a1*2,a1, a3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, cis4,SWEEP, 0
        dw STEP,             0,a3+1,a3, 0,a2*2,a2, a3,SWEEP, SNARE,noise
        dw STEP+HOLD1+HOLD2, e3,SWEEP, 0
        dw STEP,             0,0,0, 0,e2*2,e2, cis3,SWEEP, HAT,noise
        dw STEP+HOLD1+HOLD2, e3,SWEEP, KICK,kick
        db #40

; A drum's bytes are the steps between its flips. Both samples outlast their drums,
; as one that runs out would upset the phases of pair 1.
kick    db 8,10,13,17,22,29,38,50,65,85,110,140, 0
noise   db 2,3,1,6,4,4,2,1,1,1,7,5,1,4,6,5,3,2,5,4,1,5,5,4
        db 3,5,5,11,6,2,10,6,11,7,9,4,3,4,8,5,2,14,14,9,14,5,1,15
        db 5,10,10,7,14,14,10,14,15,6,8,10,9,2,3,2,15,9,17,18,16,11,5,7
        db 3,14,7,21,21,15,9,6,12,14,19,11,21,18,7,11,4,2,23,8,9,19,20
        db 0
